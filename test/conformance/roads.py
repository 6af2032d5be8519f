"""Map matching on real tracks, against routes that their collectors corrected."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import mean
from typing import NamedTuple

from harness import Harness
from timed_passes import METRES_PER_DEGREE

DISTANCE = 50  # m, as the manual recommends
NOISE = 20  # m on each axis
SEEDS = 3
ALLOWED_LOSS = 0.1  # points of the score below release 0.2.0, on clean tracks

Point = tuple[float, float]
Segment = tuple[Point, Point]
Fix = tuple[float, float, float]  # longitude, latitude and seconds


class Cell(NamedTuple):
    """One way to degrade the tracks, with the scores in percent that others reach on it."""
    seconds: int  # between the fixes that are kept, or 0 for all
    is_noisy: bool
    valhalla: float  # version 3.9.2, with the best of its settings for this cell
    released: float  # frechet 0.2.0
    is_quick: bool = False

    def __str__(self) -> str:
        rate = f"one fix in {self.seconds} s" if self.seconds else "every fix"
        return f"roads, {rate}, {'noisy' if self.is_noisy else 'clean'}"


CELLS = [
    Cell(0, is_noisy=False, valhalla=99.24, released=99.44, is_quick=True),
    Cell(30, is_noisy=False, valhalla=99.11, released=99.32),
    Cell(60, is_noisy=False, valhalla=98.58, released=98.83),
    Cell(120, is_noisy=False, valhalla=96.73, released=97.12, is_quick=True),
    Cell(0, is_noisy=True, valhalla=97.31, released=98.34),
    Cell(30, is_noisy=True, valhalla=98.39, released=96.89, is_quick=True),
    Cell(60, is_noisy=True, valhalla=98.22, released=96.35),
    Cell(120, is_noisy=True, valhalla=96.38, released=93.75),
]


class Lengths(NamedTuple):
    """Of one record's result, of its true route, and of what they have in common."""
    found: float
    true: float
    common: float


def roads(db: Harness) -> None:
    edges, tracks, routes = (db.table("roads", kind) for kind in ("edges", "tracks", "routes"))
    db.execute(f"""
        CREATE TEMPORARY TABLE road_edges AS
        SELECT network, id, source, target, cost, reverse_cost, geom::geography FROM {edges};
        CREATE INDEX ON road_edges (network, id); ANALYZE road_edges""")
    truth = {network: _points(line) for network, line in
             db.rows(f"SELECT id, ST_AsText(geom) FROM {routes}")}
    recorded: dict[int, list[Fix]] = defaultdict(list)
    for network, lon, lat, seconds in db.rows(f"""
            SELECT network, ST_X(p.geom), ST_Y(p.geom), ST_M(p.geom)
            FROM {tracks} t, ST_DumpPoints(t.geom) p ORDER BY network, path"""):
        recorded[network].append((lon, lat, seconds))
    for cell in CELLS:
        if cell.is_quick or not db.quick:
            _check_cell(db, cell, recorded, truth)


def moved(point: Point, east: float, north: float) -> Point:
    """A longitude and latitude, moved by some metres."""
    lon, lat = point
    return (lon + east / (METRES_PER_DEGREE * math.cos(math.radians(lat))),
            lat + north / METRES_PER_DEGREE)


def _check_cell(db: Harness, cell: Cell, recorded: dict[int, list[Fix]],
                truth: dict[int, list[Point]]) -> None:
    scores, held_out, doubts = [], [], []
    for seed in range(SEEDS if cell.is_noisy and not db.quick else 1):
        rng = random.Random(seed)
        db.execute("""CREATE TEMPORARY TABLE degraded AS
                      SELECT * FROM unnest(%s, %s::geography[]) tracks (network, track)""",
                   list(recorded), [_degraded(fixes, cell, rng) for fixes in recorded.values()])
        _store(db, "matches", "frechet_map_match")
        lengths = _lengths(db, truth)
        scores.append(_score(lengths.values()))
        # The matcher's costs are tuned on the multiples of 4 alone.
        held_out.append(_score(of_one for record, of_one in lengths.items() if record % 4 == 2))
        if seed == 0:
            _check_rows(db, cell)
        if cell.is_noisy:
            _store(db, "snaps", "frechet_snap")
            doubts.append(_wrong_fixes(db))
            if seed == 0:
                _check_snaps(db, cell)
        db.execute("DROP TABLE IF EXISTS degraded, matches, snaps")

    score = mean(scores)
    spread = f" ({min(scores):.2f} to {max(scores):.2f})" if len(scores) > 1 else ""
    cases = [(f"Valhalla scores {cell.valhalla}%", score > cell.valhalla)]
    if not cell.is_noisy:
        cases.append((f"0.2.0 scores {cell.released}%", score >= cell.released - ALLOWED_LOSS))
    db.check(f"{cell}: a score of {score:.2f}%{spread}, and {mean(held_out):.2f}% held out", cases)
    if doubts:
        doubted, wrong = map(sum, zip(*doubts))
        db.check(f"{cell}: the least confident tenth has {doubted:,} of {wrong:,} wrong fixes",
                 [("that is under half", 2 * doubted >= wrong)])


def _degraded(fixes: list[Fix], cell: Cell, rng: random.Random) -> str:
    """The WKT of the first fix of each period and the last of all, with the cell's noise."""
    if cell.seconds:
        fixes = [fixes[0], *(fix for before, fix in pairwise(fixes[:-1])
                             if fix[2] // cell.seconds != before[2] // cell.seconds), fixes[-1]]
    if cell.is_noisy:
        fixes = [(*moved((lon, lat), rng.gauss(0, NOISE), rng.gauss(0, NOISE)), seconds)
                 for lon, lat, seconds in fixes]
    return f"LINESTRING M({','.join(f'{lon} {lat} {seconds}' for lon, lat, seconds in fixes)})"


def _store(db: Harness, table: str, function: str) -> None:
    db.execute(f"""
        CREATE TEMPORARY TABLE {table} AS
        SELECT network, result.*
        FROM degraded, {function}('SELECT * FROM road_edges WHERE network = ' || network, track,
                                  {DISTANCE}) result;
        ANALYZE {table} (network, seq)""")


def _check_rows(db: Harness, cell: Cell) -> None:
    db.check(f"{cell}: rows are as matched as they say, and join", f"""
        SELECT format('record %s, row %s', network, seq),
               frechet_within(m.geom, track_geom,
                              {DISTANCE} + CASE WHEN matched THEN 0.01 ELSE -0.01 END) = matched
               AND (part <> lag(part, 1, 0) OVER w
                    OR start_position = lag(end_position) OVER w
                       AND ST_DWithin(ST_StartPoint(m.geom::geometry),
                                      ST_EndPoint(lag(m.geom::geometry) OVER w), 1e-9))
        FROM matches m WINDOW w AS (PARTITION BY network ORDER BY seq)""")


def _check_snaps(db: Harness, cell: Cell) -> None:
    db.check(f"{cell}: frechet_snap has a row for each fix", """
        SELECT format('record %s', network),
               ARRAY(SELECT n::int FROM snaps s WHERE s.network = t.network ORDER BY n)
               = ARRAY(SELECT generate_series(1, ST_NPoints(track::geometry)))
        FROM degraded t""")
    db.check(f"{cell}: frechet_snap agrees with frechet_map_match", """
        SELECT format('record %s, fix %s', network, n),
               (s.part, s.edge, s.forward) = (m.part, m.edge, m.forward)
               AND edge_fraction BETWEEN least(edge_start_fraction, edge_end_fraction) - 1e-9
                                     AND greatest(edge_start_fraction, edge_end_fraction) + 1e-9
               AND abs(distance - ST_Distance(point, s.geom)) < 0.01 + 1e-4 * distance
               AND confidence BETWEEN 0 AND 1
               AND seq >= lag(seq, 1, 0) OVER w AND along >= lag(along, 1, 0::float8) OVER w
        FROM snaps s LEFT JOIN matches m USING (network, seq) WHERE seq IS NOT NULL
        WINDOW w AS (PARTITION BY network, s.part ORDER BY n)""")


def _wrong_fixes(db: Harness) -> tuple[int, int]:
    """How many placed fixes are off the true route: in the least confident tenth, and in all."""
    [(doubted, wrong)] = db.rows(f"""
        SELECT count(*) FILTER (WHERE tenth = 1), count(*)
        FROM (SELECT network, edge,
                     ntile(10) OVER (ORDER BY confidence, md5(network || ' ' || n)) AS tenth
              FROM snaps WHERE edge IS NOT NULL) placed
        WHERE (network, edge) NOT IN (SELECT id, edge FROM {db.table("roads", "truth")})""")
    return doubted, wrong


def _score(records: Iterable[Lengths]) -> float:
    """The length in common over the greater total, in percent."""
    found, true, common = map(math.fsum, zip(*records))
    return 100 * common / max(found, true)


def _lengths(db: Harness, truth: dict[int, list[Point]]) -> dict[int, Lengths]:
    pieces: dict[int, list[tuple[Segment, Segment]]] = defaultdict(list)
    for network, line, edge in db.rows("""
            SELECT m.network, ST_AsText(m.geom),
                   ST_AsText(CASE WHEN forward THEN e.geom::geometry
                                  ELSE ST_Reverse(e.geom::geometry) END)
            FROM matches m JOIN road_edges e ON (e.network, e.id) = (m.network, m.edge)
            ORDER BY m.network, seq"""):
        pieces[network] += _on_segments(_points(line), _points(edge))
    lengths = {}
    for network, route in truth.items():
        unused = Counter(pairwise(route))
        common = 0.0
        # Whole segments claim their true ones before pieces do.
        for piece, segment in sorted(pieces[network], key=lambda entry: entry[0] != entry[1]):
            if unused[segment] > 0:
                unused[segment] -= 1
                common += _length(piece)
        lengths[network] = Lengths(found=sum(_length(piece) for piece, _ in pieces[network]),
                                   true=sum(map(_length, pairwise(route))), common=common)
    return lengths


def _on_segments(line: Sequence[Point], edge: Sequence[Point]) -> Iterator[tuple[Segment, Segment]]:
    """Each segment of a piece of an edge, and the edge's own segment that it lies on."""
    own = list(pairwise(edge))
    whole = set(own)
    for piece in pairwise(line):
        yield piece, piece if piece in whole else min(own, key=lambda segment: _length(
            (segment[0], piece[0])) + _length((piece[1], segment[1])) - _length(segment))


def _points(wkt: str) -> list[Point]:
    pairs = (vertex.split() for vertex in wkt[wkt.index("(") + 1:-1].split(","))
    return [(float(x), float(y)) for x, y in pairs]


def _length(segment: Segment) -> float:
    """In degrees of latitude."""
    (x0, y0), (x1, y1) = segment
    return math.hypot((x1 - x0) * math.cos(math.radians(y0)), y1 - y0)
