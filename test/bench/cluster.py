"""Sizes the cache of the throwaway cluster that test/scripts/with-cluster provides."""

import os
import subprocess
from contextlib import closing
from pathlib import Path

import psycopg2


def set_shared_buffers(size: str) -> None:
    """Restarts the throwaway cluster with this much cache. Leaves any other server as it is."""
    if "SERVER_LOG" not in os.environ or "PGDATA" not in os.environ:
        return
    with closing(psycopg2.connect("")) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute("SHOW shared_buffers")
        if cursor.fetchall() == [(size,)]:
            return
        cursor.execute("ALTER SYSTEM SET shared_buffers = %s", [size])
    data = Path(os.environ["PGDATA"])
    owner = data.stat()
    as_root = os.geteuid() == 0  # which pg_ctl refuses to be
    subprocess.run(["pg_ctl", "restart", "--silent", "--log", os.environ["SERVER_LOG"]], cwd=data,
                   check=True, user=owner.st_uid if as_root else None,
                   group=owner.st_gid if as_root else None, extra_groups=[] if as_root else None)
