#!/usr/bin/perl
# statement_timeout and pg_cancel_backend stop each long call, and the connection survives.
# transaction_timeout stops them too, by ending the connection.
#
# Left alone, these statements run for minutes or days, so a missed cancel makes the test time out.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture open_session outcome stop_cleanly);
use Test::More;

my $node = start_cluster('main', conf => [ 'autovacuum = off', 'max_wal_size = 1GB' ]);
sql($node, fixture('worst_case') . <<'SQL');
CREATE UNLOGGED TABLE pair (a geometry, b geometry, a_geog geography, b_geog geography);
CREATE UNLOGGED TABLE huge (b geometry);
ALTER TABLE huge ALTER b SET STORAGE EXTERNAL;
INSERT INTO pair SELECT a, b, a::geography, b::geography
FROM roundabout(50000, true, 1e-4) a, roundabout(100000, false, 1e-4) b;
INSERT INTO huge SELECT roundabout(3333300, false, 1e-4);

CREATE UNLOGGED TABLE recording AS
SELECT geom, geom::geography AS geog FROM pair, ST_AddMeasure(b, 0, 300000) geom;

CREATE TABLE short AS
SELECT geom, geom::geography AS geog
FROM roundabout(300, true, 1e-4) geom, generate_series(1, 300);
CREATE INDEX short_geom ON short USING gist (geom gist_frechet_ops);
CREATE INDEX short_geog ON short USING gist (geog gist_frechet_geography_ops);
-- A cut that walks the whole length of the second curve again and again.
CREATE TABLE proof AS
SELECT jsonb_build_object('version', 1, 'within', false,
                          'steps', jsonb_agg(ARRAY[1, 1 + step % 2 * 199000] ORDER BY step)) AS cut
FROM generate_series(0, 9999) step;

CREATE TABLE numbers AS SELECT generate_series(1, 10000) AS number;
SQL

my $session = open_session($node);
my $pid     = $session->query_safe('SET enable_seqscan = off; SELECT pg_backend_pid()');

sub can_be_stopped {
    my ($statement, $milliseconds) = @_;
    $milliseconds //= 100;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return subtest "$statement, after $milliseconds ms" => sub {
        like(
            outcome($session,
                "SET statement_timeout = $milliseconds; $statement; RESET statement_timeout"),
            qr/\AERROR:  57014: canceling statement due to statement timeout/,
            'statement_timeout') or return;

        $session->query_until(qr/starting/, "\\echo starting\n$statement;\n");
        $node->poll_query_until('postgres', <<"SQL") or die 'the statement did not start';
SELECT pg_cancel_backend(pid) FROM pg_stat_activity
WHERE pid = $pid AND state = 'active' AND now() - query_start > '$milliseconds ms'
SQL
        like(
            outcome($session, ''),
            qr/\AERROR:  57014: canceling statement due to user request/,
            'pg_cancel_backend');
        is(outcome($session, q{SELECT 'POINT(0 0)' <~> 'POINT(3 4)', pg_backend_pid()}),
            "5|$pid", 'the connection survives');
    };
}

sub obeys_transaction_timeout {
    my ($statement) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
  SKIP: {
        skip 'transaction_timeout needs PostgreSQL 17', 1 if $node->pg_version < 17;
        my (undef, undef, $errors) = $node->psql(
            'postgres',
            "SET enable_seqscan = off; SET transaction_timeout = 500; $statement",
            timeout      => $PostgreSQL::Test::Utils::timeout_default,
            extra_params => ['--set=VERBOSITY=verbose']);
        like($errors, qr/FATAL:  25P04: /, "transaction_timeout: $statement");
    }
    return;
}

# The curves are 1.5e-4 degrees, or 16.7 m, apart.
for my $class ([ 'b, a', 1.2e-4 ], [ 'b_geog, a_geog', 13 ]) {
    my ($curves, $distance) = @$class;
    can_be_stopped("SELECT frechet_$_($curves, $distance) FROM pair")
      for qw(within within_undirected within_closed contains subcurves certificate explain svg);
    can_be_stopped("SELECT frechet_$_($curves) FROM pair")
      for qw(distance distance_undirected distance_closed subcurve_distance matching longest_leash);
}
for my $arguments ('a, b, 1.2e-4', 'a_geog, b_geog, 13') {
    can_be_stopped("SELECT frechet_$_($arguments) FROM pair")
      for qw(shared_paths unshared_paths coverage shares_path similar);
}
for my $curve ([ 'a, b', 1.2e-4 ], [ 'a_geog, b_geog', 13 ]) {
    my ($pair, $distance) = @$curve;
    can_be_stopped("SELECT frechet_$_ OVER () FROM pair, unnest(ARRAY[$pair]) curve")
      for "cluster(curve, $distance)", "cluster_dbscan(curve, $distance, 1, 0.8)";
}

# No comparison is long here, but no row is ever core, so all pairs are compared.
can_be_stopped(q{SELECT frechet_cluster_dbscan('POINT(0 0)'::geometry, 1, 999999) OVER ()
                 FROM numbers, generate_series(1, 20)}, 300);
can_be_stopped("SELECT frechet_average(curve) FROM pair, unnest(ARRAY[$_]) curve", 300)
  for 'a, b, a, b', 'a_geog, b_geog, a_geog, b_geog';
can_be_stopped("SELECT count(frechet_simplify($_, 1e-9 * number)) FROM pair, numbers")
  for qw(b b_geog);
for my $class ([ 'geom', 1e-5 ], [ 'geog', 1 ]) {
    my ($track, $metre) = @$class;
    can_be_stopped("SELECT count(*) FROM recording, numbers, frechet_$_")
      for "timed_passes($track, frechet_substring($track, 1, 5), $metre * (1 + 1.0 / number))",
      "locate($track, $track, $metre * number)", "split($track, $metre, number)",
      "clean($track, $metre / number)", "simplify($track, $metre, 1.0 / number)",
      "network(ARRAY[$track], $metre * (5 + 1.0 / number))",
      "snap('SELECT 1 AS id, frechet_substring(\$1, 1, 4) AS geom', $track, $metre * number)";
}
can_be_stopped("SELECT frechet_verify('SRID=4326;POINT(1 1)', $_, 0, cut) FROM pair, proof")
  for qw(b b_geog);
can_be_stopped('SELECT frechet_within_3d(ST_Force3D(a), ST_Force3D(b), 1.2e-4) FROM pair');
can_be_stopped('SELECT frechet_distance_3d(ST_Force3D(a), ST_Force3D(b)) FROM pair');

# The cancels land in reading, in preparing and in deciding.
can_be_stopped('SELECT frechet_within(a, huge.b, 1.2e-4) FROM pair, huge', $_) for 20, 200, 600;
obeys_transaction_timeout('SELECT frechet_distance(a, b) FROM pair');

for my $class ([ 'geom', 'geometry', 'gist_frechet_ops', 1.2e-4 ],
    [ 'geog', 'geography', 'gist_frechet_geography_ops', 13 ])
{
    my ($column, $type, $operators, $distance) = @$class;
    my $curve = "roundabout(100000 + number, false, 1e-4)::$type";
    can_be_stopped("CREATE INDEX ON numbers USING gist (($curve) $operators)");

    # While the index compares the query with a page of sketches, the server holds off interrupts.
    my $query = $type eq 'geometry' ? '(SELECT b FROM huge)' : '(SELECT b_geog FROM pair)';
    for my $search ("SELECT count(*) FROM short WHERE frechet_within($column, $query, $distance)",
        "SELECT 1 FROM short ORDER BY $column <~> $query LIMIT 1")
    {
        like(outcome($session, "EXPLAIN $search"), qr/Index Scan \w+ short_$column /, 'is indexed');
        can_be_stopped($search, 500);
        obeys_transaction_timeout($search);
    }
}
is(sql($node, q{SELECT count(*) FROM pg_indexes WHERE tablename = 'numbers'}),
    0, 'a cancelled build leaves no index');

$session->quit;
stop_cleanly($node);
done_testing();
