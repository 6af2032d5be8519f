"""Map matching on real tracks, against routes that their collectors corrected."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from harness import Harness

DISTANCE = 50  # m, as the manual recommends
# Seconds between the fixes that are kept, and the least score.
FLOORS = {0: 0.99, 30: 0.98, 120: 0.96}

Point = tuple[float, float]
Segment = tuple[Point, Point]


def roads(db: Harness) -> None:
    edges, tracks, routes = (db.table("roads", kind) for kind in ("edges", "tracks", "routes"))
    db.execute(f"CREATE INDEX ON {edges} (network, id)")
    truth = {network: _points(line) for network, line in
             db.rows(f"SELECT id, ST_AsText(geom) FROM {routes}")}
    for seconds, floor in FLOORS.items():
        label = f"roads, one fix in {seconds} s" if seconds else "roads, every fix"
        db.execute(f"""
            CREATE TEMPORARY TABLE matches AS
            SELECT network, m.* FROM ({_thinned(tracks, seconds)}) t,
                 frechet_map_match('SELECT id, source, target, cost, reverse_cost, geom::geography
                                    FROM {edges} WHERE network = ' || network,
                                   geom::geography, {DISTANCE}) m""")
        score, whole = _scores(db, edges, truth)
        db.check(f"{label}: a score of {score:.2%}, or {whole:.2%} by whole segments",
                 [(f"the score is under {floor:.0%}", score >= floor)])
        db.check(f"{label}: rows are as matched as they say, and join", f"""
            SELECT format('record %s, row %s', network, seq),
                   frechet_within(m.geom, track_geom,
                                  {DISTANCE} + CASE WHEN matched THEN 0.01 ELSE -0.01 END) = matched
                   AND (part <> lag(part, 1, 0) OVER w
                        OR start_position = lag(end_position) OVER w
                           AND ST_DWithin(ST_StartPoint(m.geom::geometry),
                                          ST_EndPoint(lag(m.geom::geometry) OVER w), 1e-9))
            FROM matches m WINDOW w AS (PARTITION BY network ORDER BY seq)""")
        db.execute("DROP TABLE matches")


def _thinned(tracks: str, seconds: int) -> str:
    """The first fix of each period, and the last of all."""
    if not seconds:
        return f"SELECT network, geom FROM {tracks}"
    return f"""
        SELECT network, ST_MakeLine(fix ORDER BY n) AS geom
        FROM (SELECT DISTINCT ON (2, 3) p.path[1] AS n, network,
                     CASE WHEN p.path[1] < fixes THEN floor(ST_M(p.geom) / {seconds}) END,
                     p.geom AS fix
              FROM {tracks} t, ST_NPoints(t.geom) fixes, ST_DumpPoints(t.geom) p
              ORDER BY 2, 3, 1) kept
        GROUP BY network"""


def _scores(db: Harness, edges: str, truth: dict[int, list[Point]]) -> tuple[float, float]:
    """The length in common over the greater total: with pieces of segments, and without."""
    unused: dict[int, Counter[Segment]] = defaultdict(Counter)
    for network, route in truth.items():
        unused[network].update(pairwise(route))
    pieces = [(network, piece, segment) for network, line, edge in db.rows(f"""
                  SELECT m.network, ST_AsText(m.geom),
                         ST_AsText(CASE WHEN forward THEN e.geom ELSE ST_Reverse(e.geom) END)
                  FROM matches m JOIN {edges} e ON (e.network, e.id) = (m.network, m.edge)
                  ORDER BY m.network, seq""")
              for piece, segment in _on_segments(_points(line), _points(edge))]
    common = {True: 0.0, False: 0.0}
    for network, piece, segment in sorted(pieces, key=lambda entry: entry[1] != entry[2]):
        if unused[network][segment] > 0:
            unused[network][segment] -= 1
            common[piece == segment] += _length(piece)
    total = max(sum(_length(piece) for _, piece, _ in pieces),
                sum(_length(segment) for route in truth.values() for segment in pairwise(route)))
    return (common[True] + common[False]) / total, common[True] / total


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
