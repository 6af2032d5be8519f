"""Collects tables, figures, targets and failures, and prints them as Markdown."""

import operator
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from units import ABSENT, factor

Show = Callable[[float], str]


class Figure(NamedTuple):
    """Something measured once in each run."""
    values: list[float]
    show: Show


class Bounds(NamedTuple):
    sign: str
    meets: Callable[[float, float], bool]
    required: float | None
    goal: float | None


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(header, *rows)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]

    def line(cells: Sequence[str]) -> str:
        padded = [cells[0].ljust(widths[0]), *map(str.rjust, cells[1:], widths[1:])]
        return f"| {' | '.join(padded)} |"

    return "\n".join(map(line, [header, rule, *rows]))


class Report:
    def __init__(self, directory: Path | None) -> None:
        self.failures: list[str] = []
        self._figures: dict[str, Figure] = {}
        self._targets: dict[str, Bounds] = {}
        self._changes: list[list[str]] = []
        self._directory = directory
        if directory:
            directory.mkdir(parents=True, exist_ok=True)
            (directory / "results.md").write_text("# Benchmark results\n")

    def table(self, title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.text(f"## {title}\n\n{markdown_table(header, rows)}")

    def text(self, paragraph: str) -> None:
        print(f"\n{paragraph}", flush=True)
        self._save(paragraph)

    def figure(self, name: str, caption: str, svg: str) -> None:
        if self._directory:
            (self._directory / f"{name}.svg").write_text(svg, encoding="utf-8")
            self._save(f"![{caption}]({name}.svg)")

    def record(self, work: str, measured: float | None, show: Show) -> None:
        """Keeps a figure, to report its median and range if there are several runs."""
        if measured is not None:
            self._figures.setdefault(work, Figure([], show)).values.append(measured)

    def at_least(self, work: str, measured: float | None, floor: float | None, show: Show,
                 goal: float | None = None) -> None:
        self._target(work, measured, Bounds("≥", operator.ge, floor, goal), show)

    def at_most(self, work: str, measured: float | None, ceiling: float | None, show: Show,
                goal: float | None = None) -> None:
        self._target(work, measured, Bounds("≤", operator.le, ceiling, goal), show)

    def change(self, work: str, baseline: str, now: str, gain: float | None) -> None:
        self._changes.append([work, baseline, now, factor(gain)])
        self.record(f"{work}: baseline to now", gain, factor)

    def fail(self, message: str) -> None:
        if message not in self.failures:
            self.failures.append(message)
            print(f"FAILED: {message}", file=sys.stderr)

    def finish(self) -> None:
        if self._changes:
            self.table("Against the baseline", ["work", "baseline", "now", "baseline to now"],
                       self._changes)
        if any(len(figure.values) > 1 for figure in self._figures.values()):
            self.table("Over all runs", ["work", "runs", "median", "least", "greatest"],
                       [[work, str(len(values)),
                         *map(show, (median(values), min(values), max(values)))]
                        for work, (values, show) in self._figures.items()])
        if self._targets:
            self.table("Targets", ["work", "measured", "target", "met", "goal", "met"],
                       [self._verdict(work) for work in self._targets])
        if self.failures:
            self.text("## Failures\n\n" + "\n".join(f"- {failure}" for failure in self.failures))

    def _target(self, work: str, measured: float | None, target: Bounds, show: Show) -> None:
        if measured is not None:
            self.record(work, measured, show)
            self._targets[work] = target

    def _verdict(self, work: str) -> list[str]:
        (values, show), target = self._figures[work], self._targets[work]
        measured = median(values)
        row = [work, show(measured)]
        for bound, miss in ((target.required, "NO"), (target.goal, "no")):
            row += ([ABSENT, ABSENT] if bound is None else
                    [f"{target.sign} {show(bound)}",
                     "yes" if target.meets(measured, bound) else miss])
        return row

    def _save(self, paragraph: str) -> None:
        # Appending as we go keeps the results of a run that is interrupted.
        if self._directory:
            with (self._directory / "results.md").open("a", encoding="utf-8") as file:
                file.write(f"\n{paragraph}\n")
