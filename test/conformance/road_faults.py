"""Map matching on simulated drives whose recording has a fault: a drifting wait, or a spike.

The scenes are drawn in metres, and matched on geography. A car drives east along y = 0 at a fix a
second, so its true route is known.
"""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from harness import Harness
from roads import DISTANCE, Point, moved

TRIALS = 100
ORIGIN = (11.0, 48.0)
SPEED = 10  # m/s

MEDIANS = (6, 14)  # m between the two carriageways of a divided road
DRIFT = 8  # m on each axis
PERSISTENCE = 0.99  # the share of the error that remains a second later
MOST_SPOILT_WAITS = 3

NOISE = 3  # m on each axis, beside a spike


class Edge(NamedTuple):
    line: Sequence[Point]
    is_one_way: bool = False


class Scene(NamedTuple):
    route: list[Edge]
    other_edges: list[Edge]
    fixes: list[Point]


def road_faults(db: Harness) -> None:
    _check(db, "waits at a junction, with drift throughout", partial(wait, drifts_in_motion=True),
           MOST_SPOILT_WAITS)
    _check(db, "waits at a junction, with drift at rest", partial(wait, drifts_in_motion=False),
           MOST_SPOILT_WAITS)
    _check(db, "spikes beside a parallel road", spike, most=0)


def wait(rng: random.Random, drifts_in_motion: bool) -> Scene:
    """Divided roads cross in a square of one-way edges, which a drifting track can lap."""
    median, stop, seconds = rng.uniform(*MEDIANS), rng.uniform(-5, 5), rng.randint(30, 120)
    places = [*(stop - SPEED * k for k in range(30, 0, -1)), *[stop] * seconds,
              *(stop + SPEED * k for k in range(1, 31))]
    errors = zip(_drift(rng, len(places)), _drift(rng, len(places)))

    def carriageway(*corners: Point) -> list[Edge]:
        return [Edge(ends, is_one_way=True) for ends in pairwise(corners)]

    return Scene(
        route=carriageway((-400, 0), (0, 0), (median, 0), (400, 0)),
        other_edges=[*carriageway((400, median), (median, median), (0, median), (-400, median)),
                     *carriageway((median, -400), (median, 0), (median, median), (median, 400)),
                     *carriageway((0, 400), (0, median), (0, 0), (0, -400))],
        fixes=[(x + east, north) if drifts_in_motion or x == stop else (x, 0)
               for x, (east, north) in zip(places, errors)])


def spike(rng: random.Random) -> Scene:
    """One fix jumps towards or beyond a road that is within the distance of all the others."""
    apart = rng.uniform(20, 40)
    fixes = [(x + rng.gauss(0, NOISE), rng.gauss(0, NOISE)) for x in range(-250, 2250, SPEED)]
    # Each doubling is as likely, since the short spikes are the ones that end near the other road.
    metres, bearing = 60 * 5 ** rng.random(), rng.uniform(-math.pi / 4, math.pi / 4)
    k = rng.randrange(40, len(fixes) - 40)
    fixes[k] = (fixes[k][0] + metres * math.sin(bearing), metres * math.cos(bearing))
    return Scene(
        route=[Edge([(-300, 0), (0, 0)]), Edge([(0, 0), (2000, 0)]), Edge([(2000, 0), (2300, 0)])],
        other_edges=[Edge([(0, 0), (0, apart), (2000, apart), (2000, 0)])], fixes=fixes)


def _drift(rng: random.Random, count: int) -> list[float]:
    """A stationary first-order autoregressive process."""
    errors = [rng.gauss(0, DRIFT)]
    while len(errors) < count:
        errors.append(rng.gauss(PERSISTENCE * errors[-1], DRIFT * math.sqrt(1 - PERSISTENCE ** 2)))
    return errors


def _check(db: Harness, title: str, draw: Callable[[random.Random], Scene], most: int) -> None:
    spoilt = [seed for seed in range(TRIALS) if not _keeps_route(db, draw(random.Random(seed)))]
    db.check(f"{title}: {len(spoilt)} of {TRIALS} change the route",
             [(f"over {most} do, with seeds {spoilt}", len(spoilt) <= most)])


def _keeps_route(db: Harness, scene: Scene) -> bool:
    # The true edges get the highest ids, so that no tie is settled in their favour.
    edges = scene.other_edges + scene.route
    values = ", ".join(
        f"({number}, 1, {-1 if edge.is_one_way else 1}, "
        f"'LINESTRING({', '.join(_on_the_globe(edge.line))})'::geography)"
        for number, edge in enumerate(edges))
    track = ", ".join(f"{fix} {second}" for second, fix in enumerate(_on_the_globe(scene.fixes)))
    return db.rows(
        "SELECT edge, forward FROM frechet_map_match(%s, %s::geography, %s) ORDER BY seq",
        f"SELECT * FROM (VALUES {values}) edges (id, cost, reverse_cost, geom)",
        f"LINESTRING M({track})", DISTANCE
    ) == [(number, True) for number in range(len(scene.other_edges), len(edges))]


def _on_the_globe(points: Iterable[Point]) -> list[str]:
    return ["{} {}".format(*moved(ORIGIN, east, north)) for east, north in points]
