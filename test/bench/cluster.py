"""The throwaway clusters of scripts/with-cluster, each known by its environment variables."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg2
from psycopg.conninfo import make_conninfo

Environment = Mapping[str, str]

WITH_CLUSTER = Path(__file__).resolve().parents[2] / "scripts" / "with-cluster"
# Keeps a cluster until standard input closes, which it also does if the benchmark is killed.
HOLD = "import json, os, sys; print(json.dumps(dict(os.environ)), flush=True); sys.stdin.read()"


def connection_string(environment: Environment) -> str:
    return make_conninfo(host=environment.get("PGHOST"), port=environment.get("PGPORT"),
                         user=environment.get("PGUSER"), dbname=environment.get("PGDATABASE"))


def connect(environment: Environment) -> psycopg2.extensions.connection:
    connection = psycopg2.connect(connection_string(environment))
    connection.autocommit = True
    return connection


@contextmanager
def second_cluster(installed_files: Path) -> Iterator[Environment]:
    """Runs another throwaway cluster, with these files in place of the checkout's extension."""
    with subprocess.Popen([WITH_CLUSTER, sys.executable, "-c", HOLD],
                          env={**os.environ, "STAGE_FROM": str(installed_files.resolve())},
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        line = process.stdout.readline()
        if not line:
            sys.exit(f"could not start a cluster with {installed_files}")
        yield json.loads(line)


def set_shared_buffers(environment: Environment, size: str) -> None:
    """Restarts a throwaway cluster with this much cache. Leaves any other server as it is."""
    if "SERVER_LOG" not in environment or "PGDATA" not in environment:
        return
    with closing(connect(environment)) as connection:
        cursor = connection.cursor()
        cursor.execute("SHOW shared_buffers")
        if cursor.fetchall() == [(size,)]:
            return
        cursor.execute("ALTER SYSTEM SET shared_buffers = %s", [size])
    data = Path(environment["PGDATA"])
    owner = data.stat()
    as_root = os.geteuid() == 0  # which pg_ctl refuses to be
    subprocess.run(["pg_ctl", "restart", "--silent", "--log", environment["SERVER_LOG"]], cwd=data,
                   env=environment, check=True, user=owner.st_uid if as_root else None,
                   group=owner.st_gid if as_root else None, extra_groups=[] if as_root else None)
