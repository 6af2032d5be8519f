#!/usr/bin/perl
# Under a cap on a backend's address space, input past a limit is refused, and a failed allocation
# is an error that the connection survives.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture open_session outcome memory_of stop_cleanly);
use PostgreSQL::Test::Utils qw(system_or_bail);
use Test::More;

my $MB = 1024 * 1024;

my $node = start_cluster('main', conf => ['autovacuum = off']);
sql($node, fixture('worst_case') . <<'SQL');
CREATE UNLOGGED TABLE too_long (geom geometry);
ALTER TABLE too_long ALTER geom SET STORAGE EXTERNAL;
INSERT INTO too_long SELECT roundabout(3333400, false);

CREATE TABLE long_proof AS
SELECT jsonb_build_object('version', 1, 'within', true,
                          'steps', array_fill(1, ARRAY[1000001])) AS proof;

CREATE TABLE pair AS
SELECT a, b, a::geography AS a_geog, b::geography AS b_geog
FROM ST_Segmentize('SRID=4326;LINESTRING(0 0,0.5 0.1,1 0)'::geometry, 1e-5) a,
     ST_Segmentize('SRID=4326;LINESTRING(0 0.01,0.5 0.11,1 0.01)'::geometry, 1e-2) b;
ALTER TABLE pair ADD proof jsonb;
UPDATE pair SET proof = frechet_certificate(a, b, 0.02);
CREATE TABLE indexed AS SELECT b AS geom FROM pair;
CREATE INDEX ON indexed USING gist (geom gist_frechet_ops);
SQL

# Runs a statement in a new backend that may grow by so many bytes, then lifts the cap.
sub capped {
    my ($bytes, $statement) = @_;
    my $session = open_session($node);
    my $alive   = q{SELECT frechet_distance('POINT(0 0)', 'POINT(3 4)'), pg_backend_pid()};
    my $before  = $session->query_safe("SET enable_seqscan = off; $alive");
    my ($pid)   = $before =~ /(\d+)$/;
    system_or_bail('prlimit', "--pid=$pid", '--as=' . (memory_of($pid, 'VmSize') + $bytes) . ':');
    my $result = outcome($session, $statement);
    system_or_bail('prlimit', "--pid=$pid", '--as=unlimited:');
    my $after = outcome($session, $alive);
    $session->quit;
    return $after eq $before ? $result : "the connection did not survive: $after";
}

# The value itself takes 153 MB, so there is no room for a copy.
like(
    capped(200 * $MB, "SELECT $_ FROM too_long"),
    qr/\AERROR:  54000: .* limit of 10000000 vertices/,
    "too many vertices: $_")
  for 'frechet_within(geom, geom, 1)', 'frechet_distance(geom, geom)',
  'frechet_certificate(geom, geom, 1)';
is(capped(200 * $MB, 'SELECT frechet_is_curve(geom) FROM too_long'), 'f', 'and is not a curve');
is(capped(200 * $MB, 'CREATE INDEX ON too_long USING gist (geom gist_frechet_ops)'),
    '', 'and does not fail an index build');
like(
    capped(
        16 * $MB, q{SELECT frechet_distance(roundabout(700, false, 20)::geography, 'POINT(0 0)')}),
    qr/\AERROR:  54000: .* once its edges are split/,
    'too long on the globe');
like(
    capped(16 * $MB, q{SELECT frechet_distance('LINESTRING(0 0,1e61 0)', 'POINT(0 0)')}),
    qr/\AERROR:  22003: .* at vertex 2/,
    'too large a coordinate');
like(
    capped(
        32 * $MB, q{SELECT frechet_verify('POINT(0 0)', 'POINT(0 0)', 1, proof) FROM long_proof}),
    qr/\AERROR:  54000: certificate exceeds the limit/,
    'too many steps in a certificate');
like(
    capped(
        2048 * $MB,
        'SELECT frechet_certificate(roundabout(10000, true), roundabout(20000, false), 1.2)'),
    qr/\AERROR:  54000: certificate exceeds the limit/,
    'too long a search for a certificate');

# Raising the cap step by step makes one allocation after another the first to fail.
my %refusals;
for my $statement (
    'SELECT frechet_within(a, b, 0.02) FROM pair',
    'SELECT frechet_distance(a, b) FROM pair',
    'SELECT frechet_distance(a_geog, b_geog) FROM pair',
    'SELECT frechet_within_undirected(b, ST_Reverse(a), 0.02) FROM pair',
    'SELECT frechet_distance_closed(a, ST_Reverse(a), false) FROM pair',
    'SELECT count(*) FROM pair, frechet_subcurves(a, b, 0.02)',
    'SELECT count(*) FROM pair, frechet_matching(a, b)',
    'SELECT md5(frechet_certificate(a, b, 0.02)::text) FROM pair',
    'SELECT frechet_verify(a, b, 0.02, proof) FROM pair',
    'SELECT frechet_cluster(curve, 0.02) OVER () FROM pair, unnest(ARRAY[a, b]) curve',
    'SELECT frechet_cluster_dbscan(curve, 0.02, 2, 0.8) OVER () FROM pair, unnest(ARRAY[a, b]) curve',
    'SELECT md5(frechet_average(curve)::bytea) FROM pair, unnest(ARRAY[a, b]) curve',
    'SELECT md5(frechet_simplify(a_geog, 1)::bytea) FROM pair',
    'SELECT md5(frechet_svg(a, b, 0.02)) FROM pair',
    'SELECT count(*) FROM indexed WHERE frechet_within(geom, (SELECT a FROM pair), 0.02)',
    'SELECT geom <~> (SELECT a FROM pair) FROM indexed ORDER BY 1 LIMIT 1',
    'BEGIN; INSERT INTO indexed SELECT a FROM pair; ROLLBACK')
{
    my ($result, $failures);
    for my $step (0 .. 15) {
        $result = capped(int($MB * 1.5**$step), $statement);
        my ($refusal) = $result =~ /\AERROR:  53200: (.*)/ or last;
        $refusals{$refusal}++;
        $failures++;
    }
    ok($failures, "runs out of memory: $statement");
    is($result, sql($node, $statement), 'and is right once it has enough');
}
ok($refusals{'out of memory'},                        'some allocations fail in the server');
ok($refusals{'out of memory while comparing curves'}, 'and some in the kernel');

stop_cleanly($node);
done_testing();
