"""Networks from tracks: the time and memory on real sets, and for ten times the tracks."""

import lzma
from functools import partial

from dataset import Dataset
from run import Run
from sql_calls import fresh_backend
from timing import interleave
from units import duration, factor, megabytes

DISTANCE = 50  # m
COPIES = 10
JITTER = 5  # m, the most by which a copy of a track is shifted along each axis
HEADER = ["tracks", "edges", "time", "peak memory"]


def whole_set(run: Run, dataset: Dataset) -> None:
    table = run.database.table(dataset)
    size = len(run.sample(range(dataset.size)))
    name = f"a network of {size:,} tracks of {dataset.name}"
    seconds, memory, row = _build(run, name,
                                  f"SELECT geom::geography FROM {table} WHERE id < {size}")
    run.report.table(f"A network at {DISTANCE} m, on geography", HEADER, [row])
    run.report.at_most(name, seconds, 300, duration, goal=60)
    run.report.at_most(f"{name}: memory", memory, 4e9, megabytes)


def chicago(run: Run) -> None:
    if not (run.data and (path := run.data / "chicago.tracks.tsv.xz").exists()):
        return
    database = run.database
    database.create("shuttles", "(id integer, geom geometry)")
    with lzma.open(path, "rt") as file:
        database.copy("shuttles", file)
    database.create("more_shuttles", f"""AS
        SELECT ST_Translate(geom, {JITTER} * sin(id + copy), {JITTER} * cos(id * copy)) AS geom
        FROM shuttles, generate_series(1, {COPIES}) copy""")
    once, _, first = _build(run, "chicago", "SELECT geom FROM shuttles")
    many, _, second = _build(run, f"{COPIES} shifted copies of it", "TABLE more_shuttles")
    run.report.table(f"A network at {DISTANCE} m, on geometry", HEADER, [first, second])
    run.report.at_most("a network of chicago", once, 3, duration, goal=1)
    run.report.at_most(f"a network of {COPIES} times the tracks", many / once, 15, factor)
    for table in ("shuttles", "more_shuttles"):
        database.drop(table)


def _build(run: Run, name: str, tracks: str) -> tuple[float, int | None, list[str]]:
    """Returns the median time, the peak memory, and a row for the report."""
    run.progress(f"  {name}")
    answers: list[tuple[int, str]] = []
    with fresh_backend(run) as backend:
        def task(statement: str) -> float:
            seconds, [(edges, digest)] = backend.execute(statement)
            answers.append((edges, digest))
            return seconds

        seconds = interleave({name: partial(task, f"""
            SELECT count(*), md5(string_agg(n::text, '' ORDER BY id))
            FROM frechet_network(ARRAY({tracks}), {DISTANCE}) n""")}, run.rounds).seconds(name) or 0
        memory = backend.peak_memory()
    run.check(f"{name} in every round", answers, answers, answers[:1] * len(answers))
    return seconds, memory, [name, f"{answers[0][0]:,}", duration(seconds), megabytes(memory)]
