-- Prints the README's picture of shared paths: two generated trips that start and end apart, and of
-- which one makes a detour and later crosses the other.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS frechet CASCADE;

DO $$ BEGIN PERFORM setseed(0.3); END $$;

-- Coordinates are metres, with y upwards. ST_AsSVG negates y.
WITH driven (name, path) AS (VALUES
  ('a', 'LINESTRING(40 340, 220 340, 220 200, 1080 200, 1080 300, 1560 300)'::geometry),
  ('b', 'LINESTRING(40 70, 260 70, 260 190, 560 190, 560 60, 820 60, 820 190, 1090 190, 1090 290,
                    1290 290, 1290 130, 1440 130, 1440 410)')
), trips AS (
  SELECT name, ST_MakeLine(ST_Translate(fix.geom, 6 * random() - 3, 6 * random() - 3)
                           ORDER BY fix.path) AS line
  FROM driven, ST_DumpPoints(ST_LineInterpolatePoints(driven.path, 1 / 96.0)) fix GROUP BY name
), pair AS (
  SELECT a.line AS a, b.line AS b FROM trips a, trips b WHERE (a.name, b.name) = ('a', 'b')
)
SELECT format($svg$<svg xmlns="http://www.w3.org/2000/svg" width="800" height="250" viewBox="0 -440 1600 500"
     font-family="sans-serif" font-size="28">
<title>Two trips, and the paths that they share</title>
<rect y="-440" width="1600" height="500" fill="#fff"/>
<g fill="none" stroke-width="4" stroke-linejoin="round">
<path d="%s" stroke="#fde08a" stroke-width="50"/>
<path d="%s" stroke="#0b62a4"/>
<path d="%s" stroke="#c2410c"/>
</g>
<text x="55" y="-358" fill="#0b62a4">trip a →</text>
<text x="55" y="-88" fill="#c2410c">trip b →</text>
<text x="690" y="-88" text-anchor="middle" fill="#555">detour</text>
<text x="1455" y="-322" fill="#555">crossing</text>
<rect x="55" y="-2" width="70" height="36" fill="#fde08a"/>
<text x="140" y="26" fill="#222">frechet_shared_paths(a, b, 25): %s rows, which cover %s%% of a</text>
</svg>$svg$, shared, ST_AsSVG(a, 0, 0), ST_AsSVG(b, 0, 0), paths, round(100 * frechet_coverage(a, b, 25)))
FROM pair, LATERAL (SELECT string_agg(ST_AsSVG(geom, 0, 0), ' ') AS shared, count(*) AS paths
                    FROM frechet_shared_paths(a, b, 25)) found;
