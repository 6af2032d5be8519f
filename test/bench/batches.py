"""Batches of protocol requests, each with the answers that it must get."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dataset import Pair, Range

# The paper's thresholds, as multiples of a pair's distance, labelled by the exponent l.
FACTORS = [*((str(power), 1 - 2.0**power) for power in range(-1, -11, -1)),
           *((str(power), 1 + 2.0**power) for power in range(-10, 1))]


class Batch(NamedTuple):
    verb: str
    items: list[str]
    expected: list[str]
    agree: Callable[[str, str], bool] = str.__eq__


def same_distance(measured: str | float, expected: str | float) -> bool:
    """Reference distances come from a bisection, and are only this precise."""
    return abs(float(measured) - float(expected)) <= 1e-9 + 1e-7 * float(expected)


def decisions(pairs: Sequence[Pair], factors: Sequence[float]) -> Batch:
    cases = [(pair, factor) for factor in factors for pair in pairs]
    return Batch("decide", [f"{a} {b} {distance * factor!r}" for (a, b, distance), factor in cases],
                 ["1" if factor >= 1 else "0" for _, factor in cases])


def all_decisions(pairs: Sequence[Pair]) -> Batch:
    return decisions(pairs, [factor for _, factor in FACTORS])


def explained(batch: Batch) -> Batch:
    """The same decisions, answered as "within,stage,boxes,seconds"."""
    return batch._replace(verb="explain", agree=lambda answer, within: answer[0] == within)


def distances(pairs: Sequence[Pair]) -> Batch:
    return Batch("distance", [f"{pair.a} {pair.b}" for pair in pairs],
                 [repr(pair.distance) for pair in pairs], same_distance)


def ranges(queries: Sequence[Range]) -> Batch:
    return Batch("range", [f"{query.query} {query.threshold!r}" for query in queries],
                 [f"{query.results},{query.id_sum}" for query in queries])
