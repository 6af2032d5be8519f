"""Collects tables, figures, targets and failures, and prints them as Markdown."""

import operator
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from units import ABSENT, factor

Show = Callable[[float], str]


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
        self._targets: list[list[str]] = []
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

    def at_least(self, work: str, measured: float | None, floor: float | None, show: Show,
                 goal: float | None = None) -> None:
        self._target(work, measured, "≥", operator.ge, (floor, goal), show)

    def at_most(self, work: str, measured: float | None, ceiling: float | None, show: Show,
                goal: float | None = None) -> None:
        self._target(work, measured, "≤", operator.le, (ceiling, goal), show)

    def change(self, work: str, baseline: str, now: str, gain: float | None) -> None:
        self._changes.append([work, baseline, now, factor(gain)])

    def fail(self, message: str) -> None:
        if message not in self.failures:
            self.failures.append(message)
            print(f"FAILED: {message}", file=sys.stderr)

    def finish(self) -> None:
        if self._changes:
            self.table("Against the baseline", ["work", "baseline", "now", "baseline to now"],
                       self._changes)
        if self._targets:
            self.table("Targets", ["work", "measured", "target", "met", "goal", "met"],
                       self._targets)
        if self.failures:
            self.text("## Failures\n\n" + "\n".join(f"- {failure}" for failure in self.failures))

    def _target(self, work: str, measured: float | None, sign: str,
                meets: Callable[[float, float], bool], bounds: Sequence[float | None],
                show: Show) -> None:
        if measured is None:
            return
        row = [work, show(measured)]
        for bound, miss in zip(bounds, ("NO", "no")):
            row += ([ABSENT, ABSENT] if bound is None else
                    [f"{sign} {show(bound)}", "yes" if meets(measured, bound) else miss])
        self._targets.append(row)

    def _save(self, paragraph: str) -> None:
        # Appending as we go keeps the results of a run that is interrupted.
        if self._directory:
            with (self._directory / "results.md").open("a", encoding="utf-8") as file:
                file.write(f"\n{paragraph}\n")
