-- The data behind docs/recipes.md, drawn in metres east and north of a point in Berlin.

-- Gives a line a vertex every 100 m, and the times of a ride at 5 m/s on a day of May 2024.
CREATE FUNCTION pg_temp.ride(vertices text, day int DEFAULT 1) RETURNS geometry
  RETURN (SELECT ST_AddMeasure(ST_Segmentize(line, 100), start, start + ST_Length(line) / 5)
          FROM geometry('LINESTRING(' || vertices || ')') line,
               date_part('epoch', make_timestamptz(2024, 5, day, 8, 0, 0, 'UTC')) start);

CREATE FUNCTION pg_temp.in_berlin(line geometry) RETURNS geography
  RETURN ST_Transform(line, '+proj=aeqd +lon_0=13.4 +lat_0=52.5 +datum=WGS84', 4326);

CREATE TABLE routes (name text PRIMARY KEY, geog geography);
INSERT INTO routes VALUES
  ('commute', pg_temp.in_berlin('LINESTRING(0 0,2000 0,2000 1500)'));

CREATE TABLE tracks (id bigint PRIMARY KEY, geog geography);
INSERT INTO tracks SELECT id, pg_temp.in_berlin(line) FROM (VALUES
  (1, pg_temp.ride('0 0,2000 0,2000 1500')),
  (2, pg_temp.ride('0 3,2000 3,2000 1503', 2)),
  (3, pg_temp.ride('20 0,2020 0,2020 1500', 3)),
  -- Two detours, in which vertices 9 to 13 and vertex 17 are over 50 m off.
  (4, ST_AddMeasure('LINESTRING(0 0,100 0,200 0,300 0,400 0,500 0,600 0,700 0,800 -100,900 -200,
                                1000 -300,1100 -200,1200 -100,1300 0,2000 0,2000 600,
                                2150 700,2000 800,2000 1500)', 0, 800)),
  -- Three laps of 1,600 m.
  (5, pg_temp.ride('5000 0' || repeat(',5400 0,5400 400,5000 400,5000 0', 3), 5)),
  (6, pg_temp.ride('0 5,1200 5', 6)),
  -- The sixth fix, after 100 s, is 1,500 m off.
  (7, (SELECT ST_SetPoint(line, 5, ST_Translate(ST_PointN(line, 6), 0, -1500))
       FROM pg_temp.ride('0 0,2000 0,2000 1500', 7) line)),
  (8, pg_temp.ride('2000 1500,2000 0,0 0', 8)),
  (9, pg_temp.ride('200 300,200 0,2000 0,2000 1400,2250 1400', 9))) v(id, line);

CREATE TABLE our_roads AS SELECT id, pg_temp.in_berlin(line::geometry) AS geog FROM (VALUES
  (1, 'LINESTRING(0 0,300 0)'), (2, 'LINESTRING(300 0,300 400)'),
  (3, 'LINESTRING(300 400,900 400)'),
  -- Their map has nothing near this one.
  (4, 'LINESTRING(0 900,500 900)')) v(id, line);
CREATE TABLE their_roads AS SELECT id, pg_temp.in_berlin(line::geometry) AS geog FROM (VALUES
  (11, 'LINESTRING(-200 4,150 2,300 4)'),
  -- A cross street.
  (12, 'LINESTRING(100 -10,100 10)'),
  (13, 'LINESTRING(306 400,306 0)'),
  (14, 'LINESTRING(300 403,600 403)'), (15, 'LINESTRING(800 403,600 403)')) v(id, line);

CREATE TABLE runs AS SELECT id, pg_temp.in_berlin(line::geometry) AS geog FROM (VALUES
  (1, 'LINESTRING(0 0,900 0,900 600,0 600,0 0)'),
  -- Begun on the far side, and stopped 80 m early.
  (2, 'LINESTRING(400 606,0 606,0 6,900 6,900 606,480 606)'),
  (3, 'LINESTRING(900 -4,0 -4,0 596,900 596,900 -4)'),
  -- A short cut.
  (4, 'LINESTRING(0 0,900 0,900 300,600 600,0 600,0 0)')) v(id, line);

CREATE TABLE workouts AS
SELECT id, pg_temp.in_berlin(format('LINESTRING(%s%s0 0)', approach,
                                    repeat('0 0,500 0,500 500,0 500,', laps))::geometry) AS geog
FROM (VALUES (1, '', 1), (2, '', 5), (3, '-200 0,', 5)) v(id, approach, laps);

CREATE TABLE our_buildings AS SELECT id, pg_temp.in_berlin(outline::geometry) AS geog FROM (VALUES
  (1, 'POLYGON((0 0,20 0,20 12,0 12,0 0))'), (2, 'POLYGON((30 0,35 0,35 5,30 5,30 0))'),
  (3, 'POLYGON((60 0,90 0,90 30,80 30,80 10,60 10,60 0))')) v(id, outline);
CREATE TABLE their_buildings AS SELECT id, pg_temp.in_berlin(outline::geometry) AS geog FROM (VALUES
  (11, 'POLYGON((22 12,22 0,2 0,2 12,22 12))'),
  -- A shed, and its neighbour.
  (12, 'POLYGON((31 0,36 0,36 5,31 5,31 0))'), (13, 'POLYGON((36 0,41 0,41 5,36 5,36 0))'),
  -- Without its wing.
  (14, 'POLYGON((60 0,90 0,90 10,60 10,60 0))')) v(id, outline);
