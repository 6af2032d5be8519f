"""Interleaved measurement. A machine's speed drifts, so only neighbouring runs are compared."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from statistics import median

# Does a piece of work, checks its answers, and returns the seconds that count.
Task = Callable[[], float]


class Timings:
    """The seconds of each contestant in each round."""

    def __init__(self) -> None:
        self._rounds: dict[str, list[float]] = defaultdict(list)

    def __contains__(self, name: str) -> bool:
        return name in self._rounds

    def add(self, name: str, round_number: int, seconds: float) -> None:
        rounds = self._rounds[name]
        rounds += [0.0] * (round_number + 1 - len(rounds))
        rounds[round_number] += seconds

    def include(self, part: "Timings") -> None:
        for name, rounds in part._rounds.items():
            for round_number, seconds in enumerate(rounds):
                self.add(name, round_number, seconds)

    def seconds(self, name: str, per: int = 1) -> float | None:
        """The median time, or None for a contestant that did not take part."""
        return median(self._rounds[name]) / per if name in self else None

    def ratio(self, numerator: str, denominator: str) -> float | None:
        """The median of the rounds' ratios."""
        if numerator not in self or denominator not in self:
            return None
        return median(x / y for x, y in zip(self._rounds[numerator], self._rounds[denominator]))


def in_turn(names: list[str], round_number: int) -> list[str]:
    """Reverses every other round, so that nobody always runs after the same neighbour."""
    return names[::-1] if round_number % 2 else names


def interleave(tasks: Mapping[str, Task], rounds: int) -> Timings:
    timings = Timings()
    for round_number in range(rounds):
        for name in in_turn(list(tasks), round_number):
            timings.add(name, round_number, tasks[name]())
    return timings
