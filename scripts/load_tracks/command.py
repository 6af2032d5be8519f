"""The command from start to end, and its exit status."""

import gc
import importlib.util
import sys

from .entries import on_disk, without_companions
from .options import parse
from .report import Count, Progress

# Each fix makes several objects, none in a cycle, and by default Python looks for cycles after 700.
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(arguments: list[str], version: str) -> int:
    options, hints = parse(arguments, version)
    if not importlib.util.find_spec("psycopg2"):
        print(f"frechet-load: {sys.executable} lacks the module psycopg2; install the package "
              "python3-psycopg2", file=sys.stderr)
        return 2
    # These need psycopg2, which --help and --version do not.
    from .connection import Unusable, connect
    from .loading import Loading
    from .table import Table

    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    progress = Progress()
    count = Count()
    try:
        table = Table(connect(options), options.table, options.set, replace=options.replace)
        entries = list(map(on_disk, without_companions(options.files)))
        loading = Loading(table, hints, progress, count, keep_gaps=options.keep_gaps)
        loading.load_all(entries, named=True)
        if count.tracks and (warning := table.analyze()):
            progress.say(f"frechet-load: warning: {warning}")
        status = 1 if count.refused else 0
    except Unusable as error:
        progress.say(f"frechet-load: {error}")
        status = 2
    except KeyboardInterrupt:
        progress.say("frechet-load: interrupted; the same command goes on from here")
        status = 130
    progress.end()
    print(count.summary(options.keep_gaps))
    return status
