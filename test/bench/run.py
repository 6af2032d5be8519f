"""What every section needs: the options, the contestants, the report, and checked requests."""

import os
import random
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from batches import Batch
from cluster import Environment, set_shared_buffers
from database import Database
from dataset import Dataset, Pair
from program import Program, Reply
from report import Report
from timing import Task, Timings
from units import duration

T = TypeVar("T")
U = TypeVar("U")

KERNEL = "kernel"
PEER = "peer"
BASELINE = "baseline "  # prefixes the names of its contestants


@dataclass
class Run:
    kernel: Program
    peer: Program | None
    report: Report
    scratch: Path
    rounds: int
    sample_limit: int | None
    seed: int
    max_vertices: int
    max_rows: int
    shared_buffers: str
    timeout: int  # seconds
    data: Path | None
    # Called at most once, and only if a section needs the server.
    find_server: Callable[[], Environment] = lambda: os.environ
    # The same run with an earlier commit's kernel and server, and BASELINE as its prefix.
    baseline: "Run | None" = None
    prefix: str = ""
    _started: float = field(default_factory=time.monotonic)
    _peer_faults: set[str] = field(default_factory=set)

    @cached_property
    def server(self) -> Environment:
        environment = self.find_server()
        set_shared_buffers(environment, self.shared_buffers)
        return environment

    @cached_property
    def database(self) -> Database:
        """Connects on first use, so that the kernel's sections need no server."""
        database = Database(self.server)
        self.report.text(f"{self.prefix.capitalize()}{database.describe()}")
        return database

    def restart_programs(self) -> None:
        """A process's speed depends on where its memory lies, which no further round changes."""
        for program in (*(side.kernel for side in self.sides()), self.peer):
            if program:
                program.restart()

    def record_times(self, work: str, timings: Timings, names: Sequence[str], per: int) -> None:
        for name in names:
            self.report.record(f"{work}: {name}", timings.seconds(name, per), duration)

    def sides(self) -> "list[Run]":
        return [self, self.baseline] if self.baseline else [self]

    def on_each_side(self, name: str, make_task: "Callable[[Run], Task]") -> dict[str, Task]:
        return {side.prefix + name: make_task(side) for side in self.sides()}

    def compare_sides(self, work: str, timings: Timings, name: str, per: int = 1) -> None:
        """Reports a contestant's time against that of the baseline's, if there is one."""
        if self.baseline:
            self.report.change(work, duration(timings.seconds(BASELINE + name, per)),
                               duration(timings.seconds(name, per)),
                               timings.ratio(BASELINE + name, name))

    def progress(self, message: str) -> None:
        print(f"[{time.monotonic() - self._started:4.0f} s] {message}", file=sys.stderr, flush=True)

    def random(self) -> random.Random:
        """A fresh generator, so that a section's input does not depend on which others run."""
        return random.Random(self.seed)

    def sample(self, items: Sequence[T], limit: int | None = None) -> list[T]:
        """The first items, up to the section's own limit and the --sample option."""
        return list(items[:limit][:self.sample_limit])

    def pairs(self, dataset: Dataset, limit_per_k: int | None = None) -> list[Pair]:
        return [pair for of_k in dataset.pairs.values() for pair in self.sample(of_k, limit_per_k)]

    def small_pairs(self, dataset: Dataset, fits: Callable[[int, int], bool],
                    limit_per_k: int) -> list[Pair]:
        """The pairs whose vertex counts fit, for work that cannot take the longest curves."""
        counts = dataset.vertex_counts
        small = ([pair for pair in of_k if fits(counts[pair.a], counts[pair.b])]
                 for of_k in dataset.pairs.values())
        return [pair for of_k in small for pair in self.sample(of_k, limit_per_k)]

    def programs(self, dataset: Dataset) -> dict[str, Program]:
        # Ours runs between the two that it is compared with.
        programs = {side.prefix + KERNEL: side.kernel for side in reversed(self.sides())}
        if self.peer:
            programs[PEER] = self.peer
        for program in programs.values():
            program.load(dataset.curves)
        return programs

    def ask(self, program: Program, batch: Batch) -> Reply:
        reply = program.request(batch.verb, batch.items)
        fault = _first_fault(batch.items, reply.answers, batch.expected, batch.agree)
        if fault and program is not self.peer:
            self.report.fail(f"{'' if program is self.kernel else BASELINE}{batch.verb}: {fault}")
        elif fault and fault not in self._peer_faults:
            # A peer's mistake is worth knowing, but is no failure of ours.
            self._peer_faults.add(fault)
            self.report.text(f"The peer disagrees on {batch.verb}: {fault}.")
        return reply

    def task(self, program: Program, batch: Batch) -> Task:
        return lambda: self.ask(program, batch).seconds

    def check(self, work: str, questions: Sequence[object], answers: Sequence[T],
              expected: Sequence[U], agree: Callable[[T, U], bool] = lambda x, y: x == y) -> None:
        if fault := _first_fault(questions, answers, expected, agree):
            self.report.fail(f"{self.prefix}{work}: {fault}")


def _first_fault(questions: Sequence[object], answers: Sequence[T], expected: Sequence[U],
                 agree: Callable[[T, U], bool]) -> str | None:
    if len(answers) != len(expected):
        return f"{len(answers)} answers to {len(expected)} questions"
    wrong = [index for index, pair in enumerate(zip(answers, expected)) if not agree(*pair)]
    if not wrong:
        return None
    first = wrong[0]
    return (f"{len(wrong)} of {len(expected)} answers differ; `{questions[first]}` gave "
            f"{answers[first]}, not {expected[first]}")
