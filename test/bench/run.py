"""What every section needs: the options, the contestants, the report, and checked requests."""

import random
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from batches import Batch
from cluster import set_shared_buffers
from database import Database
from dataset import Dataset, Pair
from program import Program, Reply
from report import Report
from timing import Task

T = TypeVar("T")
U = TypeVar("U")

KERNEL = "kernel"
PEER = "peer"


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
    _started: float = field(default_factory=time.monotonic)
    _peer_faults: set[str] = field(default_factory=set)

    @cached_property
    def database(self) -> Database:
        """Connects on first use, so that the kernel's sections need no server."""
        set_shared_buffers(self.shared_buffers)
        database = Database()
        self.report.text(database.describe())
        return database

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
        programs = {KERNEL: self.kernel, **({PEER: self.peer} if self.peer else {})}
        for program in programs.values():
            program.load(dataset.curves)
        return programs

    def ask(self, program: Program, batch: Batch) -> Reply:
        reply = program.request(batch.verb, batch.items)
        fault = _first_fault(batch.items, reply.answers, batch.expected, batch.agree)
        if fault and program is not self.peer:
            self.report.fail(f"{batch.verb}: {fault}")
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
            self.report.fail(f"{work}: {fault}")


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
