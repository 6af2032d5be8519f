"""The kernel against the peer: decisions, preparation and distances."""

from collections.abc import Callable
from typing import NamedTuple

import batches
from batches import FACTORS, Batch
from dataset import Dataset
from figures import heat_map
from run import KERNEL, PEER, Run
from timing import Timings, in_turn, interleave
from units import duration, factor, number

COMPARISON = [KERNEL, PEER, "speed-up"]


class Target(NamedTuple):
    """Speed-ups over the peer."""
    floor: float
    goal: float | None = None


DECISION_TARGETS = {"geolife": Target(3, 5), "characters": Target(3, 5), "giscup": Target(1)}
DISTANCE_TARGETS = {"geolife": Target(10, 20)}


def decider(run: Run, dataset: Dataset) -> None:
    programs = run.programs(dataset)
    cells = {k: [Timings() for _ in FACTORS] for k in sorted(dataset.pairs)}
    counts = {k: len(run.sample(dataset.pairs[k])) for k in cells}
    rows = []
    total = Timings()
    for k, line in cells.items():
        work = [batches.decisions(run.sample(dataset.pairs[k]), [by]) for _, by in FACTORS]
        for round_number in range(run.rounds):
            # A whole line at a time: one cell can be over before the caches have warmed.
            for name in in_turn(list(programs), round_number):
                for cell, batch in zip(line, work):
                    cell.add(name, round_number, run.ask(programs[name], batch).seconds)
        subtotal = Timings()
        for cell in line:
            subtotal.include(cell)
        total.include(subtotal)
        rows.append([str(k), *_compare(subtotal, counts[k] * len(FACTORS))])
    decisions = sum(counts.values()) * len(FACTORS)
    rows.append(["all", *_compare(total, decisions)])
    run.report.table(f"One decision, {dataset.name}", ["k", *COMPARISON], rows)
    run.compare_sides(f"one decision, {dataset.name}", total, KERNEL, decisions)
    run.record_times(f"one decision, {dataset.name}", total, [KERNEL, PEER], decisions)
    target = DECISION_TARGETS.get(dataset.name, Target(2))
    run.report.at_least(f"decision against the peer, {dataset.name}", total.ratio(PEER, KERNEL),
                        target.floor, factor, target.goal)

    times = {k: [1e6 * (cell.seconds(KERNEL, counts[k]) or 0) for cell in line]
             for k, line in cells.items()}
    decider_map(run, f"{dataset.name}-time", f"One decision on {dataset.name}, µs", times, number)
    if run.peer:
        ratios = {k: [cell.ratio(PEER, KERNEL) or 0 for cell in line] for k, line in cells.items()}
        decider_map(run, f"{dataset.name}-speed-up", f"Speed-up over the peer on {dataset.name}",
                    ratios, lambda ratio: f"{ratio:.1f}")


def prepare(run: Run, dataset: Dataset) -> None:
    ids = [str(curve) for curve in run.sample(range(dataset.size))]
    widths = run.programs(dataset)[KERNEL].request("prepare", ids).answers
    batch = Batch("prepare", ids, widths, batches.same_distance)
    _contest(run, dataset, "Preparing one curve", batch, Target(4))


def distance(run: Run, dataset: Dataset) -> None:
    _contest(run, dataset, "One distance", batches.distances(run.pairs(dataset)),
             DISTANCE_TARGETS.get(dataset.name, Target(4)))


def decider_map(run: Run, name: str, title: str, values: dict[int, list[float]],
                show: Callable[[float], str], logarithmic: bool = True) -> None:
    """A heat map like the paper's: k down, and the threshold growing across."""
    run.report.figure(name, title, heat_map(
        title, [f"k = {k}" for k in values], [label for label, _ in FACTORS],
        "l, for thresholds of distance × (1 − 2^l) on the left and × (1 + 2^l) on the right",
        list(values.values()), show, logarithmic))


def _contest(run: Run, dataset: Dataset, title: str, batch: Batch, target: Target) -> None:
    timings = interleave({name: run.task(program, batch)
                          for name, program in run.programs(dataset).items()}, run.rounds)
    run.report.table(f"{title}, {dataset.name}", ["sample", *COMPARISON],
                     [[f"{len(batch.items):,}", *_compare(timings, len(batch.items))]])
    run.compare_sides(f"{title.lower()}, {dataset.name}", timings, KERNEL, len(batch.items))
    run.record_times(f"{title.lower()}, {dataset.name}", timings, [KERNEL, PEER], len(batch.items))
    run.report.at_least(f"{title.lower()} against the peer, {dataset.name}",
                        timings.ratio(PEER, KERNEL), target.floor, factor, target.goal)


def _compare(timings: Timings, count: int) -> list[str]:
    return [duration(timings.seconds(KERNEL, count)), duration(timings.seconds(PEER, count)),
            factor(timings.ratio(PEER, KERNEL))]
