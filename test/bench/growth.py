"""How the kernel's time and memory grow with the length of the curves."""

import math
import random
import statistics
from collections.abc import Iterable
from contextlib import closing

import batches
import tracks
from batches import Batch
from dataset import Pair
from program import Program
from run import Run
from timing import interleave
from units import duration, megabytes

HEADER = ["vertices", "prepare both", "decide 1% below", "decide 1% above", "peak memory",
          "distance", "peak memory"]
STOP_SECONDS = 36_000
STOP_SEEDS = 20


def length(run: Run) -> None:
    rows = []
    for vertices in _sizes(run, 1_000, 10_000, 100_000, 1_000_000):
        curves = tracks.similar_tracks(vertices, run.random())
        row, seconds, memory = _measure(run, vertices, curves)
        rows.append(row)
        if vertices == 1_000_000:
            work = "deciding two tracks of 1,000,000 vertices"
            run.report.at_most(f"{work}: time", seconds, 1, duration)
            run.report.at_most(f"{work}: memory", memory, 200e6, megabytes)
    run.report.table("Two recordings of one route", HEADER, rows)


def worst_case(run: Run) -> None:
    rows = [_measure(run, vertices, tracks.roundabout_pair(vertices), tracks.ROUNDABOUT_DISTANCE)[0]
            for vertices in _sizes(run, 250, 500, 1_000, 2_000)]
    run.report.table("A quadratic worst case", HEADER, rows)


def stop_distance(run: Run) -> None:
    """The time depends on the seed, as the scatter alone decides where the way is narrowest."""
    seconds = min(STOP_SECONDS, run.max_vertices)
    path = run.scratch / "pair.tsv"
    times, memory = [], 0
    for seed in range(STOP_SEEDS):
        tracks.write_curves(path, tracks.stop_pair(seconds, random.Random(seed)))
        with closing(Program(run.kernel.path)) as kernel:
            kernel.load(path)
            reply = kernel.request("distance", ["0 1"])
            times.append(reply.seconds)
            memory = max(memory, _peak_memory(kernel))
            _check_ties(run, kernel, float(reply.answers[0]))
    run.report.table(f"The distance of two stops, for {STOP_SEEDS} seeds",
                     ["vertices", "fastest", "median", "slowest", "peak memory"],
                     [[f"{seconds + 1:,}", duration(min(times)), duration(statistics.median(times)),
                       duration(max(times)), megabytes(memory)]])
    if seconds == STOP_SECONDS:
        run.report.at_most("the distance on a 10 h stop, slowest seed", max(times), 1, duration)


def _sizes(run: Run, *sizes: int) -> list[int]:
    return [size for size in sizes if size <= run.max_vertices]


def _measure(run: Run, vertices: int, curves: list[Iterable[tracks.Point]],
             known_distance: float | None = None) -> tuple[list[str], float, int]:
    """Returns a table row, and the time and memory that the slower decision needs in all."""
    run.progress(f"  {vertices:,} vertices")
    path = run.scratch / "pair.tsv"
    tracks.write_curves(path, curves)

    # A process for each job, since memory that an allocator holds on to would count again.
    with closing(Program(run.kernel.path)) as kernel:
        kernel.load(path)
        distance = known_distance or float(kernel.request("distance", ["0 1"]).answers[0])
        exact = Batch("distance", ["0 1"], [repr(distance)], lambda x, y: float(x) == float(y))
        distance_time = interleave({"distance": run.task(kernel, exact)}, run.rounds)
        distance_memory = _peak_memory(kernel)

    with closing(Program(run.kernel.path)) as kernel:
        kernel.load(path)
        pair = [Pair(0, 1, distance)]
        timings = interleave({"prepare": lambda: kernel.request("prepare", ["0", "1"]).seconds,
                              "below": run.task(kernel, batches.decisions(pair, [0.99])),
                              "above": run.task(kernel, batches.decisions(pair, [1.01]))},
                             run.rounds)
        memory = _peak_memory(kernel)
        _check_ties(run, kernel, distance)

    prepare, below, above = (timings.seconds(name) or 0 for name in ("prepare", "below", "above"))
    row = [f"{vertices:,}", duration(prepare), duration(below), duration(above), megabytes(memory),
           duration(distance_time.seconds("distance")), megabytes(distance_memory)]
    return row, prepare + max(below, above), memory


def _check_ties(run: Run, kernel: Program, distance: float) -> None:
    ties = [f"0 1 {math.nextafter(distance, 0)!r}", f"0 1 {distance!r}"]
    run.ask(kernel, Batch("decide", ties, ["0", "1"]))


def _peak_memory(kernel: Program) -> int:
    return int(kernel.request("memory").answers[0])
