"""Where the kernel's time goes: filters, rules, boxes, instruction sets and certificates."""

from collections import Counter
from functools import partial
from typing import NamedTuple

import batches
from batches import FACTORS, Batch
from dataset import Dataset
from figures import scatter_plot
from kernel_speed import decider_map
from run import Run
from timing import Timings, interleave
from units import duration, factor, number, percent

FILTERS = ("bounding-box", "identical", "greedy", "negative", "equal-time")
REPAIR = "local-repair"
LOWEST = (REPAIR, "lowest-traversal")  # the stages that use the lowest traversal
DECIDERS = (*LOWEST, "complete")
STAGES = ("end-points", *FILTERS, *DECIDERS)
RULES = ("II", "IIIa", "IIIb", "IIIc", "IV")
INSTRUCTION_SETS = ("portable", "avx2", "avx512")  # worst to best


class Explanation(NamedTuple):
    within: bool
    stage: str
    boxes: int
    seconds: float


def filters(run: Run, dataset: Dataset) -> None:
    run.kernel.load(dataset.curves)
    everything: list[Explanation] = []
    hard: list[Explanation] = []
    shares = {}
    for k in sorted(dataset.pairs):
        work = [batches.decisions(run.sample(dataset.pairs[k], 300), [by]) for _, by in FACTORS]
        line = [_explain(run, batch) for batch in work]
        # The lowest traversal visits no boxes, and would leave only odd cases to plot.
        hard += (case for batch in work for case in _explain(run, batch, LOWEST) if case.boxes)
        shares[k] = [100 * sum(case.stage not in DECIDERS for case in cell) / len(cell)
                     for cell in line]
        everything += (case for cell in line for case in cell)

    decided = Counter(case.stage for case in everything)
    spent = {stage: sum(case.seconds for case in everything if case.stage == stage)
             for stage in STAGES}
    run.report.table(
        f"The stage that decides, {dataset.name}",
        ["stage", "decisions", "time", "one decision"],
        [[stage, percent(decided[stage] / len(everything)),
          percent(spent[stage] / sum(spent.values())),
          duration(spent[stage] / decided[stage] if decided[stage] else None)] for stage in STAGES])
    decider_map(run, f"{dataset.name}-filtered", f"Decided by filters on {dataset.name}, %", shares,
                lambda share: f"{share:.0f}", logarithmic=False)

    plotted = run.random().sample(hard, min(len(hard), 2000))
    if plotted:
        title = f"Time against boxes visited on {dataset.name}, without the lowest traversal"
        run.report.figure(f"{dataset.name}-boxes", title, scatter_plot(
            title, "boxes visited", "µs",
            {name: [(case.boxes, 1e6 * case.seconds) for case in plotted if case.within == within]
             for name, within in (("within", True), ("not within", False))}))
        boxes = sum(case.boxes for case in hard)
        run.report.text("Without the lowest traversal, and where it visits any box, the complete "
                        f"decider visits {number(boxes / len(hard))} on average, at "
                        f"{duration(sum(case.seconds for case in hard) / boxes)} a box.")


def rules(run: Run, dataset: Dataset) -> None:
    run.kernel.load(dataset.curves)
    # Without Rule IIIb, time is close to quadratic.
    pairs = run.small_pairs(dataset, lambda n, m: n * m < 2e6, 10)
    batch = batches.all_decisions(pairs)
    ours = {"nothing": (), "all filters": FILTERS, "local repair": (REPAIR,),
            "lowest traversal": LOWEST}
    # The lowest traversal would settle most decisions before a rule of the paper's is needed.
    papers: dict[str, tuple[str, ...]] = {
        **{f"Rule {rule}": (rule,) for rule in RULES},
        **{f"{name} filter": (name,) for name in FILTERS}, "all filters": FILTERS}
    variants: dict[str, tuple[str, ...]] = {
        **ours, **{f"lowest traversal and {name}": (*LOWEST, *omitted)
                   for name, omitted in papers.items()}}
    boxes = {}

    def without(variant: str) -> float:
        cases = _explain(run, batch, variants[variant])
        boxes[variant] = sum(case.boxes for case in cases) / len(cases)
        return sum(case.seconds for case in cases)

    without("nothing")  # warms the cache
    timings = interleave({variant: partial(without, variant) for variant in variants}, run.rounds)
    run.report.table(
        f"Each rule and filter left out, {dataset.name} ({len(pairs)} pairs)",
        ["left out", "one decision", "slow-down", "against the paper's decider", "boxes"],
        [[variant, duration(timings.seconds(variant, len(batch.items))),
          factor(timings.ratio(variant, "nothing")),
          factor(timings.ratio(variant, "lowest traversal")), number(boxes[variant])]
         for variant in variants])


def instructions(run: Run, dataset: Dataset) -> None:
    run.kernel.load(dataset.curves)
    offered = run.kernel.request("instructions", INSTRUCTION_SETS).answers
    names = [name for name, answer in zip(INSTRUCTION_SETS, offered) if answer == "1"]
    pairs = run.pairs(dataset, 100)
    distances = batches.distances(pairs)
    # Every set must repeat the best one's distances to the last bit.
    exact = Batch(distances.verb, distances.items, run.ask(run.kernel, distances).answers)

    def using(name: str, batch: Batch) -> float:
        run.kernel.request("instructions", [name])
        return run.ask(run.kernel, batch).seconds

    rows = [[name] for name in names]
    try:
        for batch in (batches.all_decisions(pairs), exact):
            timings = interleave({name: partial(using, name, batch) for name in names}, run.rounds)
            for name, row in zip(names, rows):
                row += [duration(timings.seconds(name, len(batch.items))),
                        factor(timings.ratio("portable", name))]
    finally:
        run.kernel.request("instructions", names[-1:])
    run.report.table(f"Instruction sets, {dataset.name}",
                     ["set", "one decision", "speed-up", "one distance", "speed-up"], rows)


def certificates(run: Run, dataset: Dataset) -> None:
    run.kernel.load(dataset.curves)
    rows = []
    total = Timings()
    for k in sorted(dataset.ranges):
        batch = batches.ranges(run.sample(dataset.ranges[k], 100))
        run.ask(run.kernel, batch)  # or the first to run would warm the cache for the second
        timings = interleave({"decide": run.task(run.kernel, batch),
                              "certify": run.task(run.kernel, batch._replace(verb="certify"))},
                             run.rounds)
        total.include(timings)
        rows.append([str(k), duration(timings.seconds("decide", len(batch.items))),
                     duration(timings.seconds("certify", len(batch.items))),
                     factor(timings.ratio("certify", "decide"))])
    run.report.table(f"Certifying the candidates of one range query, {dataset.name}",
                     ["k", "decide", "certify", "ratio"], rows)
    run.report.at_most(f"certifying against deciding, {dataset.name}",
                       total.ratio("certify", "decide"), 1.5, factor)


def _explain(run: Run, batch: Batch, omitted: tuple[str, ...] = ()) -> list[Explanation]:
    run.kernel.request("omit", omitted)
    answers = run.ask(run.kernel, batches.explained(batch)).answers
    return [Explanation(within == "1", stage, int(boxes), float(seconds))
            for within, stage, boxes, seconds in (answer.split(",") for answer in answers)]
