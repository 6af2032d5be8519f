-- On random and awkward data, each kind of index finds exactly the right rows.
\i sql/setup.psql

-- Searches a table for some of its own curves, disturbed. All searches of a kind are one join, so
-- the index is rescanned with changing curves and distances. The distances are exactly those of the
-- nearest, third nearest and 25th nearest row, and one double below each. The right rows come from
-- measuring every pair.
CREATE FUNCTION check_searches(tracks text, queries text)
  RETURNS TABLE (search text, any_rows boolean, scans int, wrong text) LANGUAGE plpgsql AS $$
DECLARE
  measure text;
  truth text[];
  solid boolean;
  class text;
BEGIN
  EXECUTE format('CREATE TABLE plain (id, g) AS %s', tracks);
  EXECUTE format('CREATE TABLE queries (id, g) AS %s', queries);
  SELECT ST_NDims(g::geometry) = 3,
         CASE pg_typeof(g)::text WHEN 'geometry' THEN 'gist_frechet_ops' ELSE 'gist_frechet_geography_ops' END
    INTO solid, class FROM plain LIMIT 1;
  CREATE INDEX ON plain USING gist (g);
  -- A Frechet index is filled in one of three ways: by inserts, by sorting, or through buffers.
  CREATE TABLE inserted (LIKE plain);
  EXECUTE format('CREATE INDEX ON inserted USING gist (g %s)', class);
  INSERT INTO inserted SELECT * FROM plain ORDER BY noise(id, 7);
  CREATE TABLE sorted AS TABLE plain;
  EXECUTE format('CREATE INDEX ON sorted USING gist (g %s)', class);
  CREATE TABLE buffered AS TABLE plain;
  EXECUTE format('CREATE INDEX ON buffered USING gist (g %s) WITH (buffering = on)', class);
  ANALYZE plain, inserted, sorted, buffered, queries;

  FOR search, measure IN
    SELECT s, m FROM (VALUES
      (false, 'frechet_within(t.g, q.g, d)', 't.g <~> q.g'),
      (false, 'frechet_within_undirected(q.g, t.g, d)', 't.g <~~> q.g'),
      (false, 'frechet_contains(t.g, q.g, d)', 'frechet_subcurve_distance(t.g, q.g)'),
      (false, 'frechet_contains(q.g, t.g, d)', 'frechet_subcurve_distance(q.g, t.g)'),
      (true, 'frechet_within_3d(t.g, q.g, d)', 'frechet_distance_3d(t.g, q.g)')) v(needs_z, s, m)
    WHERE needs_z = solid
  LOOP
    EXECUTE format('CREATE TABLE measured AS
                    SELECT *, row_number() OVER (PARTITION BY query ORDER BY d) AS rank
                    FROM (SELECT q.id, t.id, %s FROM queries q, plain t) m(query, track, d)', measure);
    CREATE TABLE searches AS
    SELECT DISTINCT id, unnest(ARRAY[d, below(d)]) AS d
    FROM queries JOIN measured ON query = id WHERE rank IN (1, 3, 25);
    truth := (rows_by('seq', 'SELECT id, s.d, track FROM searches s JOIN measured m ON query = id AND m.d <= s.d')).rows;
    SELECT cardinality(truth) > 0, count(*),
           string_agg(name || ' ' || scan, ', ') FILTER (WHERE rows <> truth OR indexed = (scan = 'seq'))
      INTO any_rows, scans, wrong
    FROM (VALUES ('plain', 'seq'), ('plain', 'index'), ('plain', 'bitmap'),
                 ('inserted', 'index'), ('inserted', 'bitmap'), ('sorted', 'index'), ('buffered', 'bitmap')) v(name, scan),
         rows_by(scan, format('SELECT q.id, d, t.id FROM searches JOIN queries q USING (id),
                               LATERAL (SELECT id FROM %I t WHERE %s OFFSET 0) t', name, search));
    RETURN NEXT;

    IF measure LIKE '%<~%' THEN
      search := 'ORDER BY ' || measure;
      truth := (rows_by('seq', 'SELECT query, rank, d FROM measured WHERE rank <= 25')).rows;
      SELECT cardinality(truth) > 0, count(*), string_agg(name, ', ') FILTER (WHERE rows <> truth OR NOT indexed)
        INTO any_rows, scans, wrong
      FROM unnest('{inserted, sorted}'::text[]) name, rows_by('index', format(
        'SELECT q.id, rank, d FROM queries q,
         unnest(ARRAY(SELECT %s FROM %I t ORDER BY 1 LIMIT 25)) WITH ORDINALITY u(d, rank)', measure, name));
      RETURN NEXT;
    END IF;
    DROP TABLE measured, searches;
  END LOOP;
  DROP TABLE plain, inserted, sorted, buffered, queries;
END $$;

CREATE TABLE many AS SELECT * FROM trips(1500, 60);
CREATE TABLE few AS SELECT * FROM many WHERE id % 5 = 1 OR id % 35 = 0;
CREATE TABLE sought AS SELECT id, jitter(geom, id, id % 2) AS geom FROM many WHERE id % 181 = 1;

-- Applies an expression of `geom` and `id` to both the tracks and the queries.
CREATE FUNCTION check_on(tracks text, expression text)
  RETURNS TABLE (search text, any_rows boolean, scans int, wrong text) LANGUAGE sql AS $$
  SELECT * FROM check_searches(format('SELECT id, %s FROM %s', expression, tracks),
                               format('SELECT id, %s FROM sought', expression))
$$;

-- An index of several levels, and one of a single page.
SELECT * FROM check_on('many', 'geom');
SELECT * FROM check_on('many WHERE id % 150 = 1', 'geom');
-- A grid, with many ties; and points.
SELECT * FROM check_on('few', 'ST_SnapToGrid(ST_Scale(geom, 3, 3), 1)');
SELECT * FROM check_on('few', 'CASE id % 3 WHEN 0 THEN geom ELSE ST_StartPoint(geom) END');
-- Curves much longer than their sketches, and stored out of line.
SELECT * FROM check_on('many WHERE id <= 200 AND id % 4 = 1', 'jitter(ST_Segmentize(geom, 0.05), id, 0.2)');
-- Coordinates that floats cannot tell apart, that overflow them, and that underflow them.
SELECT * FROM check_on('few', 'ST_Translate(geom, 1e12, -1e12)');
SELECT * FROM check_on('few', 'ST_Scale(geom, 1e55, 1e55)');
SELECT * FROM check_on('few', 'ST_Scale(geom, 1e-55, 1e-55)');
-- Thousands of identical curves.
SELECT * FROM check_searches($$SELECT i, curve('0 0,5 ' || i / 2990 || ',9 0') FROM generate_series(1, 3000) i$$,
                             $$VALUES (1, curve('0 0,5 0,9 0')), (2, curve('9 0,5 2,0 0'))$$);
-- The 2D indexes prefilter for 3D.
SELECT * FROM check_on('many', 'ST_Force3D(geom, id % 4)');

-- Geography, turned so that the walks surround a given place.
CREATE FUNCTION around(g geometry, metres float8, longitude float8, latitude float8) RETURNS geography
  RETURN (SELECT ST_MakeLine(ST_Project(ST_Point(longitude, latitude)::geography,
                                        metres * ST_Distance(geom, ST_Point(0, 0)),
                                        atan2(ST_X(geom), ST_Y(geom)))::geometry ORDER BY path)
          FROM ST_DumpPoints(g));
SELECT * FROM check_on('few', 'around(geom, 100, 116, 40)');
SELECT * FROM check_on('few', 'around(ST_Translate(geom, -ST_X(ST_StartPoint(geom)), 0), 100, 180, -17)');
SELECT * FROM check_on('few', 'around(ST_Translate(geom, -0.9 * ST_X(ST_StartPoint(geom)), -0.9 * ST_Y(ST_StartPoint(geom))), 100, 0, 89.999)');
SELECT * FROM check_on('few', 'around(geom, 0.01, -60, -89.99999)');
-- Edges of about 100 km all over the globe, at distances up to that of the antipode.
SELECT * FROM check_on('many WHERE id % 50 = 1',
                       'around(ST_MakeLine(ST_Point(0, 1), ST_Point(1, noise(id, 1))), 1e5, 180 * noise(id, 2), 89 * noise(id, 3))');
