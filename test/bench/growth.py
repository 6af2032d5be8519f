"""How the kernel's time and memory grow with the length of the curves."""

import math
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
        ties = [f"0 1 {math.nextafter(distance, 0)!r}", f"0 1 {distance!r}"]
        run.ask(kernel, Batch("decide", ties, ["0", "1"]))

    prepare, below, above = (timings.seconds(name) or 0 for name in ("prepare", "below", "above"))
    row = [f"{vertices:,}", duration(prepare), duration(below), duration(above), megabytes(memory),
           duration(distance_time.seconds("distance")), megabytes(distance_memory)]
    return row, prepare + max(below, above), memory


def _peak_memory(kernel: Program) -> int:
    return int(kernel.request("memory").answers[0])
