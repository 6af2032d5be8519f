#!/usr/bin/perl
# The edges query runs with the caller's rights. Errors and cancels, in it or in the search, leak
# nothing, and too many edges are refused.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql open_session outcome memory_of stop_cleanly);
use Test::More;

my $node = start_cluster('main');
sql($node, <<'SQL');
CREATE TABLE roads AS
SELECT row_number() OVER () AS id, x < 5 AS public,
       ST_MakeLine(ST_Point(100 * x, 100 * y), ST_Point(100 * (x + 1 - up), 100 * (y + up))) AS geom
FROM generate_series(0, 19) x, generate_series(0, 19) y, generate_series(0, 1) up;
CREATE FUNCTION edges_taken(edges text, track geometry DEFAULT 'LINESTRING(10 5,990 5)')
  RETURNS bigint RETURN (SELECT count(*) FROM frechet_map_match(edges, track, 30));
CREATE ROLE guest;
SQL
my $session = open_session($node);
my $pid     = $session->query_safe('SELECT pg_backend_pid()');

subtest 'rights' => sub {
    my $match = q{SET ROLE guest; SELECT edges_taken('TABLE roads'); RESET ROLE};
    like(outcome($session, $match), qr/\AERROR:  42501: permission denied for table roads/, 'are checked');
    sql($node, 'GRANT SELECT ON roads TO guest');
    is(outcome($session, $match), 10, 'suffice once granted');
    sql($node, <<'SQL');
ALTER TABLE roads ENABLE ROW LEVEL SECURITY;
CREATE POLICY open_roads ON roads USING (public);
SQL
    is(outcome($session, $match), 5, 'hide rows');
    is( outcome($session, <<'SQL'), "10\n5", 'are not kept with a network');
BEGIN;
DECLARE matches CURSOR FOR
SELECT (SELECT count(*) FROM frechet_map_match('TABLE roads', track, 30))
FROM generate_series(1, 2) y, ST_MakeLine(ST_Point(10, y), ST_Point(990, y)) track;
FETCH matches; SET LOCAL ROLE guest; FETCH matches; COMMIT
SQL
};

subtest 'cancelling' => sub {
    # A generous distance, and a last fix that only a road of its own reaches: every walk is tried.
    my %slow = (
        'the query'  => q{edges_taken('SELECT * FROM roads, pg_sleep(1000)')},
        'the search' => <<'SQL',
count(*) FROM frechet_map_match(
  $$SELECT id, geom FROM roads UNION ALL SELECT 0, 'LINESTRING(1e5 0,1e5 100)'$$,
  (SELECT ST_AddPoint(ST_MakeLine(ST_Point(100 * (k % 7), 100 * (k % 11)) ORDER BY k), ST_Point(1e5, 0))
   FROM generate_series(1, 100000) k), 5000)
SQL
    );
    for my $place (sort keys %slow) {
        like(
            outcome($session, "SET statement_timeout = 500; SELECT $slow{$place}; RESET statement_timeout"),
            qr/\AERROR:  57014: /, "stops $place");
        is(outcome($session, 'SHOW transaction_read_only'), 'off', 'and the connection can write');
    }
};

subtest 'memory' => sub {
    sql($node, <<'SQL');
CREATE FUNCTION failures(rounds integer) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
  errors integer := 0;
  edges text;
BEGIN
  FOR round IN 1 .. rounds LOOP
    FOREACH edges IN ARRAY ARRAY[
      'TABLE roads',
      'SELECT nullif(id, 700) AS id, geom FROM roads',
      'SELECT id / (id - 700) AS id, geom FROM roads',
      'SELECT * FROM roads WHERE id <> 700 OR pg_cancel_backend(pg_backend_pid())']
    LOOP
      BEGIN
        PERFORM edges_taken(edges);
        PERFORM pg_sleep(0);
      EXCEPTION WHEN data_exception OR query_canceled THEN
        errors := errors + 1;
      END;
    END LOOP;
  END LOOP;
  RETURN errors;
END $$;
SQL
    my $fresh = open_session($node);
    my $own   = $fresh->query_safe('SELECT pg_backend_pid()');
    $fresh->query_safe('SELECT failures(50)');
    my $before = memory_of($own, 'RssAnon');
    is($fresh->query_safe('SELECT failures(400)'), 1200, 'every bad query raises an error');
    cmp_ok(memory_of($own, 'RssAnon') - $before, '<', 256 * 1024, 'and keeps no network');
    is($fresh->query_safe('SELECT count(*) FROM pg_cursors'), 0, 'nor a cursor');
    $fresh->quit;
};

like(
    outcome($session,
        q{SELECT edges_taken('SELECT generate_series(1, 1e12::bigint) AS id, ''LINESTRING(0 0,1 1)''::geometry AS geom')}
    ),
    qr/\AERROR:  54000: edges_sql returns more than the limit of 2000000 edges/,
    'an endless query is refused');
is(outcome($session, 'SELECT pg_backend_pid()'), $pid, 'the connection survives');

$session->quit;
stop_cleanly($node);
done_testing();
