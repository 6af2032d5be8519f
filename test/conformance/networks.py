"""Networks built from tracks alone, against true roads, true counts and the length travelled."""

import math
import random
from collections import Counter, defaultdict
from itertools import product

from harness import Harness

DISTANCE = 50  # m, as the manual recommends
SAMPLE_STEP = 5  # m between the samples of the F-score
PAIRED_WITHIN = 15  # m
LEAST_F_SCORE = 0.76
COUNT_TOLERANCE = 0.05
LEAST_FOUND = 0.97
MOST_SHORT = 0.05

TOWNS = 5
STREETS = 12  # each way
BLOCK = 200  # m
TRIPS = 400
BLOCKS_DRIVEN = 12
DRIFT = 6  # m on each axis
PERSISTENCE = 0.98  # the share of the error that remains a second later
LEAST_RIGHT_BLOCKS = 0.95

Point = tuple[float, float]
Corner = tuple[int, int]


def networks(db: Harness) -> None:
    chicago = f"SELECT geom FROM {db.table('chicago', 'tracks')}"
    driven = f"SELECT geom FROM {db.table('chicago', 'driven')}"
    hof = f"SELECT {_in_metres('geom')} FROM {db.table('hof', 'tracks')}"
    # The union has each road once, however many routes take it.
    routes = f"SELECT {_in_metres('ST_Union(geom)')} FROM {db.table('hof', 'routes')}"
    for name, tracks, truth, floor in (("chicago", chicago, driven, LEAST_F_SCORE),
                                       ("hof", hof, routes, LEAST_F_SCORE)):
        _check_network(db, name, tracks)
        _check_f_score(db, name, truth, floor)
        if not db.quick:
            _build(db, _thinned(tracks, 30))
            _check_f_score(db, f"{name}, one fix in 30 s", truth, 0.55)
    shapes = db.table("gtfs", "shapes")
    for feed, in db.rows(f"SELECT DISTINCT feed FROM {shapes} ORDER BY 1"):
        _check_network(db, f"gtfs, {feed}",
                       f"SELECT geom::geography FROM {shapes} WHERE feed = '{feed}'")
    for seed in range(1 if db.quick else TOWNS):
        _check_town(db, seed)


def _in_metres(geom: str) -> str:
    return f"ST_Transform(ST_SetSRID({geom}, 4326), 32632)"


def _thinned(tracks: str, seconds: int) -> str:
    """The first fix of each period, and the last of all."""
    return f"""
        SELECT (SELECT ST_MakeLine(geom ORDER BY path) FROM (
                    SELECT DISTINCT ON (3) geom, path,
                           CASE WHEN path[1] < ST_NPoints(line)
                                THEN floor(ST_M(geom) / {seconds}) END
                    FROM ST_DumpPoints(line) ORDER BY 3, 2) kept)
        FROM ({tracks}) tracks (line)"""


def _build(db: Harness, tracks: str) -> None:
    db.execute(f"""
        DROP TABLE IF EXISTS given, network;
        CREATE TEMPORARY TABLE given (track) AS {tracks};
        CREATE TEMPORARY TABLE network AS
        SELECT * FROM frechet_network(ARRAY(TABLE given), {DISTANCE})""")


def _check_network(db: Harness, name: str, tracks: str) -> None:
    _build(db, tracks)
    [(travelled,)] = db.rows("SELECT sum(ST_Length(track)) FROM given")
    [(counted, short)] = db.rows(f"""
        SELECT sum((forward_count + backward_count) * ST_Length(geom)),
               avg((ST_Length(geom) < {DISTANCE})::int)::float8 FROM network""")
    [(found, matched)] = db.rows(f"""
        SELECT sum(ST_Length(track_geom)), sum(ST_Length(track_geom)) FILTER (WHERE matched)
        FROM given, frechet_map_match('TABLE network', track, {2 * DISTANCE})""")
    db.check(f"{name}: counts × lengths are {counted / travelled:.1%} of the length travelled, "
             f"map matching finds {found / travelled:.1%} ({matched / travelled:.1%} in matched "
             f"rows), and {short:.1%} of the edges are short",
             [("the counts", abs(counted / travelled - 1) <= COUNT_TOLERANCE),
              ("the length found", found / travelled >= LEAST_FOUND),
              ("the short edges", short < MOST_SHORT)])


def _samples(db: Harness, lines: str) -> list[Point]:
    """The middles of equal pieces of each line, each about a step long."""
    return [(x, y) for x, y in db.rows(f"""
        SELECT ST_X(point), ST_Y(point)
        FROM ({lines}) lines (whole), ST_Dump(ST_LineMerge(ST_Multi(whole))) part,
             int4(ST_Length(part.geom) / {SAMPLE_STEP}) pieces, generate_series(1, pieces) k,
             ST_LineInterpolatePoint(part.geom, (k - 0.5) / pieces) point""")]


def _check_f_score(db: Harness, name: str, truth: str, floor: float) -> None:
    """Samples of the network and of the truth are paired one to one, nearest first."""
    ours, theirs = _samples(db, "SELECT geom FROM network"), _samples(db, truth)
    cells: dict[Point, list[int]] = defaultdict(list)
    for k, (x, y) in enumerate(theirs):
        cells[x // PAIRED_WITHIN, y // PAIRED_WITHIN].append(k)
    near = sorted((math.dist((x, y), theirs[other]), own, other)
                  for own, (x, y) in enumerate(ours)
                  for east, north in product((-1, 0, 1), repeat=2)
                  for other in cells[x // PAIRED_WITHIN + east, y // PAIRED_WITHIN + north])
    paired_ours, paired_theirs = set(), set()
    for apart, own, other in near:
        if apart <= PAIRED_WITHIN and own not in paired_ours and other not in paired_theirs:
            paired_ours.add(own)
            paired_theirs.add(other)
    pairs = len(paired_ours)
    score = 2 * pairs / (len(ours) + len(theirs))
    db.check(f"{name}: an F-score of {score:.3f}, with a precision of {pairs / len(ours):.2f} and "
             f"a recall of {pairs / len(theirs):.2f}", [(f"it is under {floor}", score >= floor)])


def _check_town(db: Harness, seed: int) -> None:
    rng = random.Random(seed)
    walks = [_walk(rng) for _ in range(TRIPS)]
    passes = Counter((BLOCK * (x0 + x1) / 2, BLOCK * (y0 + y1) / 2)
                     for walk in walks for (x0, y0), (x1, y1) in zip(walk, walk[1:]))
    tracks = ",".join(f"('{_drive(walk, rng)}'::geometry)" for walk in walks)
    _build(db, f"VALUES {tracks}")
    [(right,)] = db.rows(f"""
        SELECT count(*) FROM unnest(%s::float8[], %s::float8[], %s) blocks (x, y, passes)
        WHERE (SELECT abs(forward_count + backward_count - passes) <= 1 FROM network
               WHERE ST_DWithin(geom, ST_Point(x, y), {PAIRED_WITHIN})
               ORDER BY geom <-> ST_Point(x, y) LIMIT 1)""",
                         [x for x, _ in passes], [y for _, y in passes], list(passes.values()))
    db.check(f"town {seed}: {right} of {len(passes)} blocks have their count to within 1",
             [("that is too few", right >= LEAST_RIGHT_BLOCKS * len(passes))])


def _walk(rng: random.Random) -> list[Corner]:
    """The corners of a trip that never turns back."""
    walk = [(rng.randrange(STREETS), rng.randrange(STREETS))]
    while len(walk) <= BLOCKS_DRIVEN:
        x, y = walk[-1]
        around = (x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)
        walk.append(rng.choice([corner for corner in around
                                if 0 <= min(corner) and max(corner) < STREETS
                                and corner not in walk[-2:]]))
    return walk


def _drive(walk: list[Corner], rng: random.Random) -> str:
    """WKT with a fix a second at 10 m/s, and a wait at one corner in eight."""
    steps = BLOCK // 10
    places: list[Point] = [walk[0]]
    for (x0, y0), (x1, y1) in zip(walk, walk[1:]):
        places += [(x0 + (x1 - x0) * k / steps, y0 + (y1 - y0) * k / steps)
                   for k in range(1, steps + 1)]
        places += [(x1, y1)] * (rng.randrange(100) if rng.randrange(8) == 0 else 0)
    error = [rng.gauss(0, DRIFT), rng.gauss(0, DRIFT)]
    fixes = []
    for second, (x, y) in enumerate(places):
        error = [rng.gauss(PERSISTENCE * part, DRIFT * math.sqrt(1 - PERSISTENCE ** 2))
                 for part in error]
        fixes.append(f"{BLOCK * x + error[0]:.1f} {BLOCK * y + error[1]:.1f} {second}")
    return f"LINESTRING M({','.join(fixes)})"
