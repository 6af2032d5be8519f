#!/usr/bin/perl
# What an ordinary role can do, what its own objects cannot change, and what it cannot see.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture open_session outcome indexes_agree stop_cleanly);
use Test::More;

my $node = start_cluster('main');
sql($node, 'CREATE ROLE analyst LOGIN; GRANT CREATE ON SCHEMA public TO analyst');
my @analyst    = ('--username=analyst');
my @predicates = map { "frechet_$_" } qw(within within_undirected contains within_closed shares_path similar);

subtest 'an unprivileged role' => sub {
    sql($node, fixture('tracks'), @analyst);
    indexes_agree($node, 'its own indexes', @analyst);

    # Each public function with arguments of its own types, so that a new one is not overlooked.
    my @calls = split /\n/, sql($node, <<'SQL');
SELECT format('SELECT count(result) > 0 FROM (SELECT %s(%s) %s AS result) call', proname, (
  SELECT string_agg(CASE
           WHEN proargnames[place] = 'edges_sql' THEN '''SELECT 1 AS id, $1 AS geom'''
           WHEN proargnames[place] = 'tracks' THEN
             format('ARRAY[''LINESTRING(0 0,%s 0)'']::%s', CASE type WHEN 'geometry[]'::regtype THEN 9 ELSE 0.001 END,
                    type::regtype)
           WHEN proargnames[place] = 'side' THEN '''both'''
           WHEN type IN ('float8'::regtype, 'integer'::regtype) THEN '1'
           WHEN type = 'boolean'::regtype THEN 'true'
           WHEN type = 'jsonb'::regtype THEN 'frechet_certificate(''POINT(0 0)'', ''POINT(0 0)'', 1)'
           -- The first curve goes on alone, to have an unshared path.
           ELSE format('''LINESTRING(0 0 0 0,0 2 1 1%s)''::%s', CASE place WHEN 1 THEN ',2 2 1 2' END,
                       type::regtype) END, ', ' ORDER BY place)
  FROM unnest(proargtypes) WITH ORDINALITY argument (type, place)),
  CASE prokind WHEN 'w' THEN 'OVER ()' END)
FROM pg_proc WHERE proname LIKE 'frechet\_%' ORDER BY oid
SQL
    cmp_ok(scalar @calls, '>=', 40, 'the functions are listed');
    my $session = open_session($node, @analyst);
    is(outcome($session, $_), 't', $_) for @calls;
    $session->quit;
};

subtest 'objects of the same name' => sub {
    sql($node, <<'SQL', @analyst);
CREATE TABLE boxed AS TABLE tracks;
CREATE INDEX boxed_geom ON boxed USING gist (geom);
CREATE INDEX boxed_geog ON boxed USING gist (geog);
SQL
    my @queries = (q{SELECT public.frechet_distance('LINESTRING(0 0,9 0)', 'POINT(5 0)')});
    for my $class ([ 'geom', 'route', 0.001 ], [ 'geog', 'route_geog', 90 ]) {
        my ($column, $route, $radius) = @$class;
        my $query = "(SELECT $route FROM queries WHERE query = 1)";
        for my $table (qw(tracks boxed)) {
            push @queries,
              map { "SELECT id FROM $table WHERE public.$_($column, $query, $radius) ORDER BY -id" }
              @predicates;
        }
        push @queries,
          map { "SELECT public.$_($column, $query) FROM tracks ORDER BY 1 LIMIT 5" }
          qw(frechet_distance frechet_distance_undirected);
    }
    my $session = open_session($node, @analyst);
    $session->query_safe('SET enable_seqscan = off');
    my $scans = sub { join ',', outcome($session, "EXPLAIN $_[0]") =~ /Index Scan \w+ (\w+)/g };
    my %before = map { $_ => [ $session->query_safe($_), $scans->($_) ] } @queries;
    like($before{$_}[1], qr/_geo[mg]$/, 'the search uses an index') for @queries[ 1 .. $#queries ];

    sql($node, 'CREATE SCHEMA mine AUTHORIZATION analyst');
    $session->query_safe(<<'SQL');
CREATE DOMAIN mine.geometry AS integer;
CREATE DOMAIN mine.geography AS integer;
DO $$
DECLARE
  statement text;
BEGIN
  SET LOCAL search_path = pg_catalog;
  FOR statement IN
    SELECT format('CREATE FUNCTION mine.%I(%s) RETURNS %s IMMUTABLE LANGUAGE plpgsql AS %L',
                  proname, oidvectortypes(proargtypes), prorettype::regtype,
                  'BEGIN RAISE ''the wrong function was called''; END')
    FROM pg_proc
    WHERE pronamespace = 'public'::regnamespace AND 'internal'::regtype <> ALL (proargtypes)
      AND proname ~ 'frechet_|^geo(metry|graphy)(_overlaps|_within)?$'
  LOOP
    EXECUTE statement;
  END LOOP;
  FOR statement IN
    SELECT format('CREATE OPERATOR mine.%s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = mine.%I)',
                  oprname, oprleft::regtype, oprright::regtype, proname)
    FROM pg_operator JOIN pg_proc ON pg_proc.oid = oprcode
    WHERE proname ~ 'frechet_|^geo(metry|graphy)(_overlaps|_within)$'
  LOOP
    EXECUTE statement;
  END LOOP;
END $$;
SET search_path = mine, public
SQL
    like(
        outcome($session, "SELECT route $_ route FROM queries"),
        qr/the wrong function was called/,
        "the role's own $_ comes first") for qw(<~> && @);
    is_deeply([ outcome($session, $_), $scans->($_) ], $before{$_}, "unchanged: $_") for @queries;
    $session->quit;
};

# The hidden rows are copies of the visible ones, then values that would each raise an error.
sql($node, <<'SQL');
CREATE TABLE visible AS TABLE tracks;
CREATE TABLE guarded AS SELECT id, true AS shown, geom, geog FROM tracks;
INSERT INTO guarded SELECT -id, false, geom, geog FROM tracks;
INSERT INTO guarded
SELECT 0, false, geom, CASE WHEN ST_SRID(geom) IN (4326, 4269) THEN geom::geography END
FROM generate_series(1, 20), track(7) route, unnest(ARRAY[
  ST_Envelope(route),
  ST_Points(route),
  ST_Collect(route, route),
  ST_SetSRID(route, 0),
  ST_SetSRID(route, 3857),
  ST_SetSRID(route, 4269),
  ST_SetSRID('LINESTRING EMPTY'::geometry, 3857)]) geom;
INSERT INTO guarded
SELECT 0, false, ST_SetPoint(track(7), 1, ST_Point(x, 52, 4326)), NULL
FROM unnest('{NaN,Infinity,1e61}'::float8[]) x;

CREATE INDEX guarded_geom ON guarded USING gist (geom gist_frechet_ops);
CREATE INDEX guarded_geog ON guarded USING gist (geog gist_frechet_geography_ops);
CREATE INDEX guarded_shown ON guarded (shown);
ANALYZE guarded;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY shown ON guarded USING (shown);
GRANT SELECT ON guarded, visible TO analyst;
SQL

for my $class ([ 'geom', 'track(7)', 0.001 ], [ 'geog', 'track(7)::geography', 90 ]) {
    my ($column, $expression, $radius) = @$class;
    my $route = "(SELECT $expression)";
    subtest "row-level security on $column" => sub {
        my $owner = open_session($node);
        like(outcome($owner, "SELECT count(*) FROM guarded WHERE $_"),
            qr/^ERROR:  22/, 'hidden rows raise errors for the owner')
          for "frechet_within($column, $route, $radius)", "$column <~> $route < $radius";
        $owner->quit;

        my $session = open_session($node, @analyst);
        $session->query_safe('SET enable_seqscan = off');
        my $sees_only_visible = sub {
            my ($query) = @_;
            my $expected = $session->query_safe($query =~ s/guarded/visible/r);
            isnt($expected, '', 'some rows are visible');
            is(outcome($session, $query), $expected, $query);
        };

        # The server itself keeps a condition that may raise out of the index.
        for my $function (@predicates) {
            my $query =
              "SELECT id FROM guarded WHERE $function($column, $route, $radius) ORDER BY id";
            like(
                outcome($session, "EXPLAIN $query"),
                qr/(Filter: \(shown AND|Cond: (shown|\(shown = true\))\s+Filter:) $function\(/,
                "the policy runs before $function");
            $sees_only_visible->($query);
        }

        # Without a limit, the scan passes every hidden row.
        $session->query_safe('SET enable_sort = off');
        my @orders = map { "SELECT $column $_ $route FROM guarded ORDER BY 1" } qw(<~> <~~>);
        for my $query (@orders, map { "$_ LIMIT 10" } @orders) {
            like(
                outcome($session, "EXPLAIN $query"),
                qr/Index Scan using guarded_$column /,
                'the index gives the order');
            $sees_only_visible->($query);
        }
        $session->quit;
    };
}

subtest 'a policy that is itself a search' => sub {
    sql($node, <<'SQL');
CREATE INDEX visible_geom ON visible USING gist (geom gist_frechet_ops);
CREATE INDEX visible_geog ON visible USING gist (geog gist_frechet_geography_ops);
CREATE INDEX visible_solid ON visible USING gist (ST_Force3DZ(geom) gist_frechet_ops);
ALTER TABLE visible ENABLE ROW LEVEL SECURITY;
CREATE POLICY near ON visible USING (true);
SQL
    my $query = 'SELECT id FROM visible ORDER BY id';
    for my $near (
        'frechet_within_3d(ST_Force3DZ(geom), (SELECT ST_Force3DZ(track(7))), 0.001)',
        map { ("$_(geom, (SELECT track(7)), 0.001)", "$_(geog, (SELECT track(7)::geography), 90)") }
        @predicates)
    {
        sql($node, "ALTER POLICY near ON visible USING ($near)");
        my $found = sql($node, "SET enable_seqscan = off; EXPLAIN $query; $query", @analyst);
        my $expected =
          sql($node, "SELECT id FROM (TABLE visible OFFSET 0) every WHERE $near ORDER BY id");
        like($found, qr/Index Scan \w+ visible_.*[^\d\n]\n$expected\z/s, "$near shows the matching rows");
    }
};

subtest 'a search in a policy does not quote a hidden row in another SRID' => sub {
    sql($node, <<'SQL');
CREATE TABLE mixed (id integer, geom geometry);
INSERT INTO mixed VALUES (1, 'LINESTRING(0 0, 9 0)'), (2, 'SRID=3857;LINESTRING(0 0, 9 0)');
CREATE INDEX mixed_geom ON mixed USING gist (geom gist_frechet_ops);
ALTER TABLE mixed ENABLE ROW LEVEL SECURITY;
CREATE POLICY near ON mixed USING (true);
GRANT SELECT ON mixed TO PUBLIC;
SQL
    my $settings = 'SET enable_seqscan = off; SET enable_bitmapscan = off';
    for my $function (@predicates) {
        sql($node,
            "ALTER POLICY near ON mixed USING (id = 1 AND $function(geom, 'LINESTRING(0 0, 9 0)', 1))");
        like(
            sql($node, "$settings; EXPLAIN SELECT id FROM mixed; SELECT id FROM mixed", @analyst),
            qr/^Index Scan using mixed_geom .*[^\d\n]\n1\z/s,
            "$function shows the visible row");
    }
};

subtest 'a distance that is the second ordering of an index does not quote a hidden row' => sub {
    sql($node, <<'SQL');
CREATE TABLE started AS
SELECT id, ST_Point(id, 0) AS start, ST_MakeLine(ST_Point(id, 0), ST_Point(id, 100)) AS geom
FROM generate_series(1, 500) id
UNION ALL SELECT 0, ST_Point(7, 0), 'MULTILINESTRING((0 0, 123 456), (789 12, 5 5))';
CREATE INDEX started_both ON started USING gist (start, geom gist_frechet_ops);
ALTER TABLE started ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON started USING (id > 0);
GRANT SELECT ON started TO analyst;
SQL
    my $query = q{SELECT id FROM started
                  ORDER BY start <-> 'POINT(7 0)', geom <~> 'LINESTRING(9 0, 9 100)' LIMIT 3};
    like(
        sql($node, "SET enable_seqscan = off; EXPLAIN $query; $query", @analyst),
        qr/Index Scan using started_both .*\n7\n8\n6\z/s,
        'the index orders by the first key, and a sort by the second');
};

stop_cleanly($node);
done_testing();
