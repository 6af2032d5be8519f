-- Draws the network of the table that load-tracks has filled, into the file :picture. Run by own-tracks.
\set ON_ERROR_STOP on
\pset footer off
\pset pager off

CREATE TEMPORARY TABLE network AS
SELECT id, forward_count + backward_count AS passes, geom
FROM frechet_network(ARRAY(SELECT geog FROM tracks), 50);

\echo '== Network: the ways that the tracks take, with those within 50 metres as one\n'
SELECT count(*) AS edges, round(coalesce(sum(ST_Length(geom)), 0)::numeric / 1000, 1) AS km,
       coalesce(max(passes), 0) AS most_passes, count(*) > 0 AS drawn
FROM network \gset
\echo 'Edges:' :edges'. Kilometres:' :km'. Most passes on one edge:' :most_passes'.'

\if :drawn
-- Only the region of the busiest edge is drawn, or one holiday would shrink home to a dot. It is
-- projected around that edge, in metres.
CREATE TEMPORARY TABLE drawn AS
SELECT id, passes, ST_Transform(geom::geometry, format('+proj=aeqd +lon_0=%s +lat_0=%s', ST_X(home), ST_Y(home))) AS line
FROM network, (SELECT ST_StartPoint(geom::geometry) AS home FROM network
               ORDER BY passes * ST_Length(geom) DESC, id LIMIT 1) busiest
WHERE ST_DWithin(geom, home::geography, 50000);

SELECT format('<svg xmlns="http://www.w3.org/2000/svg" viewBox="%s %s %s %s" fill="none" stroke="#c2410c"'
              ' stroke-linecap="round" stroke-linejoin="round" style="background: #fff">%s</svg>',
              ST_XMin(box), -ST_YMax(box), ST_XMax(box) - ST_XMin(box), ST_YMax(box) - ST_YMin(box),
              (SELECT string_agg(format('<path d="%s" stroke-width="%s"><title>%s</title></path>',
                                        ST_AsSVG(line, 0, 0), round((size * (1 + ln(passes)) / 1000)::numeric, 1), passes),
                                 E'\n' ORDER BY passes, id)
               FROM drawn))
FROM (SELECT ST_Extent(line) AS extent FROM drawn) whole,
     greatest(ST_XMax(extent) - ST_XMin(extent), ST_YMax(extent) - ST_YMin(extent)) size,
     ST_Expand(extent, size / 50) box
\g (format=unaligned tuples_only=on) :picture
\echo 'Its picture is in' :picture
\endif
