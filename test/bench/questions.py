"""Draws the paper's benchmark questions for a set that comes without any.

The answers rest on the kernel's distance alone. The decider, the index and the peer are separate
routes to the same answers, so the run checks them against each other.
"""

import random

from dataset import Dataset, Nearest, Pair, Range
from program import Program

QUERY_COUNT = 100
RANGE_SIZES = (0, 1, 10, 100, 1000)
NEIGHBOURS = 10
# A peer that works to a tolerance cannot be held to finer differences than this.
RESOLUTION = 1e-6


def draw_questions(dataset: Dataset, kernel: Program, rng: random.Random) -> None:
    kernel.load(dataset.curves)
    for query in rng.sample(range(dataset.size), min(QUERY_COUNT, dataset.size)):
        reply = kernel.request("distance", [f"{query} {other}" for other in range(dataset.size)])
        ranked = sorted((float(answer), other) for other, answer in enumerate(reply.answers))
        dataset.nearest.append(Nearest(query, [distance for distance, _ in ranked[:NEIGHBOURS]]))

        for k in range(1, (dataset.size - 1).bit_length()):
            distance, other = rng.choice(ranked[2**k:2**(k + 1)])
            if distance >= RESOLUTION:
                dataset.pairs[k].append(Pair(query, other, distance))

        for k in RANGE_SIZES:
            gaps = (count for count in range(k + 1, dataset.size)
                    if ranked[count][0] - ranked[count - 1][0] > 1e-3 * RESOLUTION)
            if count := next(gaps, 0):
                threshold = (ranked[count - 1][0] + ranked[count][0]) / 2
                id_sum = sum(other for _, other in ranked[:count])
                dataset.ranges[k].append(Range(query, threshold, count, id_sum))
