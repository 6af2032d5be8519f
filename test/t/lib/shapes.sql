-- Rows of every shape under both index classes, and searches that are compared with a table scan.
-- Release 0.1.0 must be able to run this file.

CREATE EXTENSION pageinspect;

-- Each run of 25 seeds has one shape, so that some pages of an index hold no curve at all.
CREATE FUNCTION shape(seed integer) RETURNS geometry IMMUTABLE
  RETURN (
    SELECT CASE seed / 25 % 12
      WHEN 0 THEN NULL
      WHEN 1 THEN ST_GeomFromText(('{POINT,LINESTRING,POLYGON}'::text[])[1 + seed % 3] || ' EMPTY', 4326)
      WHEN 2 THEN ST_StartPoint(line)
      WHEN 3 THEN ST_Envelope(line)
      WHEN 4 THEN ST_Collect(line, ST_Translate(line, 0.06, 0.06))
      WHEN 5 THEN ST_Points(line)
      -- This moves the vertices, and keeps the stored box.
      WHEN 6 THEN ST_QuantizeCoordinates(line, 1)
      WHEN 7 THEN ST_Reverse(line)
      ELSE line END
    FROM ST_Translate(
      ST_Scale('SRID=4326;LINESTRING(0 0,1 2,2 1,4 3)'::geometry, (1 + seed % 3) / 100.0, 0.01),
      13 + seed * 7 % 19 / 25.0, 52 + seed * 5 % 17 / 25.0) line);

-- The padding leaves room for few keys on a leaf, so that a small table has a deep index.
CREATE TABLE shapes (
  id serial PRIMARY KEY,
  geom geometry(Geometry, 4326),
  geog geography(Geometry, 4326) GENERATED ALWAYS AS (geom::geography) STORED,
  padding text DEFAULT repeat('.', 480)
);

CREATE PROCEDURE add_shapes(count integer) LANGUAGE sql BEGIN ATOMIC
  INSERT INTO shapes (geom)
  SELECT shape(last + step)
  FROM (SELECT coalesce(max(id), 0) FROM shapes) ids (last), generate_series(1, count) step;
END;

-- Both ways to build: by sorting, and by inserting.
CALL add_shapes(1200);
CREATE INDEX shapes_geom ON shapes USING gist (geom gist_frechet_ops) INCLUDE (padding);
CREATE INDEX shapes_geog ON shapes USING gist (geog gist_frechet_geography_ops) INCLUDE (padding);
CALL add_shapes(600);

-- One query of each shape, and a region.
CREATE TABLE queries AS
SELECT id, geom, geom::geography AS geog
FROM (SELECT id, shape(25 * id + 3) FROM generate_series(1, 8) id
      UNION ALL SELECT 9, ST_MakeEnvelope(13.21, 52.21, 13.45, 52.45, 4326)) shapes (id, geom);
ANALYZE shapes, queries;

-- In these, s is a row and q a query.
CREATE TABLE searches AS
SELECT 'frechet' AS family, col,
       format(search, 's.' || col, 'q.' || col, radius) AS search,
       format('frechet_is_curve(q.%s)', col) AS guard
FROM (VALUES ('geom', 0.05), ('geog', 4000)) class (col, radius),
     unnest(ARRAY[
       's.id FROM shapes s WHERE frechet_is_curve(%1$s) AND frechet_within(%1$s, %2$s, %3$s)',
       's.id FROM shapes s WHERE frechet_is_curve(%1$s) AND frechet_within_undirected(%1$s, %2$s, %3$s)',
       's.id FROM shapes s WHERE frechet_is_curve(%1$s) AND frechet_contains(%1$s, %2$s, %3$s)',
       's.id FROM shapes s WHERE frechet_is_curve(%1$s) AND frechet_contains(%2$s, %1$s, %3$s)',
       '%1$s <~> %2$s FROM shapes s WHERE frechet_is_curve(%1$s) ORDER BY 1 LIMIT 20',
       '%1$s <~~> %2$s FROM shapes s WHERE frechet_is_curve(%1$s) ORDER BY 1 LIMIT 20']) search
UNION ALL
-- The gaps are 0.036 and 0.067 degrees long, or about 3,600 and 5,200 m, so the radius bridges some.
SELECT 'gaps', col,
       's.id FROM shapes s WHERE ' || format(search, 's.' || col, 'q.' || col, radius, type),
       format(guard, 'q.' || col)
FROM (VALUES ('geom', 'geometry', 0.05), ('geog', 'geography', 4000)) class (col, type, radius),
     CAST($$GeometryType(s.geom) = 'MULTILINESTRING' AND $$ AS text) paused_row,
     CAST($$GeometryType(%s) = 'MULTILINESTRING'$$ AS text) paused_query,
     LATERAL (VALUES
       ($$GeometryType(s.geom) LIKE '%%LINESTRING' AND frechet_contains(%s, %s, %s)$$, 'frechet_is_curve(%s)'),
       (paused_row || 'frechet_contains(%s, %s, 4 * %s)', 'frechet_is_curve(%s)'),
       (paused_row || 'frechet_contains(%1$s, ST_GeometryN(q.geom, 2)::%4$s, %3$s / 4)', paused_query),
       (paused_row || 'frechet_contains(%1$s, ST_LineFromMultiPoint(ST_Points(q.geom))::%4$s, %3$s)',
        paused_query),
       ('frechet_is_curve(%1$s) AND frechet_contains(%2$s, %1$s, %3$s)', paused_query),
       ('frechet_is_curve(%1$s) AND frechet_contains(%2$s, %1$s, 0.7 * %3$s)', paused_query)) v (search, guard)
UNION ALL
SELECT 'sharing', col,
       format('s.id FROM shapes s WHERE GeometryType(s.geom) IN %s AND ', lines) ||
       format(search, 's.' || col, 'q.' || col, radius),
       'GeometryType(q.geom) IN ' || lines
FROM (VALUES ('geom', 0.02), ('geog', 2000)) class (col, radius),
     CAST($$('POINT', 'LINESTRING', 'MULTILINESTRING')$$ AS text) lines,
     unnest(ARRAY[
       'frechet_shares_path(%1$s, %2$s, %3$s)',
       'frechet_shares_path(%2$s, %1$s, %3$s)',
       'frechet_shares_path(%1$s, %2$s, %3$s, 0)',
       'frechet_shares_path(%2$s, %1$s, %3$s, %3$s, false)',
       'frechet_similar(%1$s, %2$s, %3$s)',
       'frechet_similar(%2$s, %1$s, %3$s, 0.3, false)']) search
UNION ALL
SELECT 'closed', col,
       format('s.id FROM shapes s WHERE GeometryType(s.geom) IN %s AND ', rings) ||
       format(search, 's.' || col, 'q.' || col, radius),
       'GeometryType(q.geom) IN ' || rings
FROM (VALUES ('geom', 0.05), ('geog', 4000)) class (col, radius),
     CAST($$('POINT', 'LINESTRING', 'POLYGON')$$ AS text) rings,
     unnest(ARRAY[
       'frechet_within_closed(%1$s, %2$s, %3$s)',
       'frechet_within_closed(%2$s, %1$s, %3$s)',
       'frechet_within_closed(%1$s, %2$s, 0)',
       'frechet_within_closed(%1$s, %2$s, 4 * %3$s)',
       'frechet_within_closed(%1$s, %2$s, %3$s, false)',
       'frechet_within_closed(%2$s, %1$s, %3$s / 4, false)']) search
UNION ALL
SELECT 'postgis', substring(condition FROM 'geo[mg]'), 's.id FROM shapes s WHERE ' || condition, 'true'
FROM unnest(ARRAY[
  's.geom && q.geom', 's.geom ~= q.geom', 's.geom ~ q.geom', 's.geom @ q.geom',
  'ST_Intersects(s.geom, q.geom)', 'ST_Equals(s.geom, q.geom)',
  -- On a stale box, this function contradicts the && that it gives every index.
  'ST_DWithin(s.geom, q.geom, 0.03) AND s.id / 25 % 12 <> 6 AND q.id <> 6',
  'ST_Within(s.geom, q.geom)', 'ST_Contains(s.geom, q.geom)',
  's.geog && q.geog', 'ST_Intersects(s.geog, q.geog)', 'ST_DWithin(s.geog, q.geog, 2000)']) condition;

-- What a search finds for each query by one kind of scan. It is NULL if the plan has no such scan.
CREATE FUNCTION found_by(scan text, search searches) RETURNS text[] LANGUAGE plpgsql
SET enable_seqscan = on SET enable_indexscan = on SET enable_bitmapscan = on AS $$
DECLARE
  query text := format(
    'SELECT ARRAY(SELECT q.id || '': '' || item
                  FROM (SELECT * FROM queries q WHERE %s OFFSET 0) q,
                       LATERAL (SELECT %s OFFSET 0) found (item) ORDER BY 1)',
    search.guard, search.search);
  plan text;
  result text[];
BEGIN
  PERFORM set_config(format('enable_%sscan', kind), (kind = scan)::text, true)
  FROM unnest('{seq, index, bitmap}'::text[]) kind;
  EXECUTE 'EXPLAIN (FORMAT YAML) ' || query INTO plan;
  IF (plan LIKE format('%%Index Name: "shapes_%s"%%', search.col)) = (scan <> 'seq') THEN
    EXECUTE query INTO result;
  END IF;
  RETURN result;
END $$;

CREATE VIEW verdicts AS
SELECT family, search,
       CASE WHEN cardinality(expected) > 0 AND by_index = expected AND
                 (by_bitmap = expected OR search LIKE '%ORDER BY%') THEN 'right'
            ELSE format('%s rows; %s by an index scan, %s by a bitmap scan', cardinality(expected),
                        cardinality(by_index), cardinality(by_bitmap)) END AS verdict
FROM searches s, found_by('seq', s) expected, found_by('index', s) by_index,
     found_by('bitmap', s) by_bitmap;

-- The levels of an index, and the format versions of its keys. A key follows the tuple's header of
-- 8 bytes, whose last bit marks a NULL, and its own length, which takes 1 byte or 4.
CREATE FUNCTION anatomy(index text, OUT levels integer, OUT versions integer[]) BEGIN ATOMIC
  WITH RECURSIVE items (level, child, tuple) AS (
    SELECT 0, 0::bigint, NULL::bytea
    UNION ALL
    SELECT level + 1, CASE WHEN 'leaf' <> ALL (flags) THEN (ctid::text::point)[0]::bigint END, key_data
    FROM items, get_raw_page(index, child) page, gist_page_opaque_info(page),
         gist_page_items_bytea(page)
    WHERE child IS NOT NULL)
  SELECT max(level), array_agg(DISTINCT get_byte(tuple, 12 - 3 * (get_byte(tuple, 8) & 1)))
  FROM items WHERE get_byte(tuple, 7) < 128;
END;
