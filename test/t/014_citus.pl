#!/usr/bin/perl
# The Citus recipe of docs/scaling.md, on a coordinator and two workers that have only Unix sockets.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture open_session outcome stop_cleanly);
use PostgreSQL::Test::Utils qw(run_command slurp_file);
use Test::More;

my ($sharedir) = run_command([qw(pg_config --sharedir)]);
plan skip_all => 'Citus is not installed, nor named by STAGE_ALSO'
  unless -e "$sharedir/extension/citus.control";

# The page's SQL blocks, by the comment on their first line.
my %recipe = slurp_file('docs/scaling.md') =~ /^```sql\n-- ([^\n]+)\n(.*?)^```$/gms;

my @settings = (
    q{shared_preload_libraries = 'citus, auto_explain'},
    # This covers the check for updates too.
    'citus.enable_statistics_collection = off',
    q{citus.node_conninfo = 'sslmode=disable'},
    # A node would otherwise reach itself through TCP.
    "citus.local_hostname = '$PostgreSQL::Test::Cluster::test_pghost'",
    'citus.shard_count = 4',
    'max_connections = 40',
    'max_prepared_transactions = 40');
my @nodes = map { start_cluster($_, install => 'CREATE EXTENSION citus', conf => \@settings) }
  qw(coordinator worker1 worker2);
my ($coordinator, @workers) = @nodes;
sql($_, 'ALTER SYSTEM SET auto_explain.log_min_duration = 0; SELECT pg_reload_conf()') for @workers;
note sql($coordinator, 'SELECT citus_version()');
sql($coordinator,
    $recipe{'On the Citus coordinator'},
    map { ('--set=' . $_->name . '_host=' . $_->host, '--set=' . $_->name . '_port=' . $_->port) }
      @nodes);

# The same rows in tables that Citus leaves alone, in the schema "single".
my $on_one_server = 'SET search_path = single, public;';
sql($coordinator,
    "SET citus.enable_ddl_propagation = off; CREATE SCHEMA single; $on_one_server"
      . fixture('tracks') . <<'SQL');
INSERT INTO tracks (geom) SELECT track(seed) FROM generate_series(1501, 6000) seed;
ALTER TABLE tracks ADD rider integer GENERATED ALWAYS AS (id % 13) STORED;
CREATE TABLE routes AS SELECT query AS route, route AS line FROM queries;
CREATE TABLE roads AS
SELECT row_number() OVER () AS id, (segment).geom FROM routes, ST_DumpSegments(line) segment;
SQL
sql($coordinator, <<'SQL');
INSERT INTO tracks SELECT id, rider, geom, geog FROM single.tracks;
INSERT INTO routes TABLE single.routes;
INSERT INTO roads TABLE single.roads;
ANALYZE tracks, routes, roads;
SQL
is(sql($coordinator, <<'SQL'), 2, 'both workers have shards');
SELECT count(DISTINCT nodeport) FROM citus_shards WHERE table_name = 'tracks'::regclass
SQL

my $route = '--set=route=' . sql($coordinator, 'SELECT ST_AsEWKT(single.track(7))');

# Options: sent, what the workers' query holds; kept, what it does not; index, the column whose
# index they use; setup, statements before the query.
sub check_query {
    my ($query, %options) = @_;
    my $setup = $options{setup} // '';
    return subtest $setup . $query =~ s/\s+/ /gr => sub {
        my %log_size = map { $_->name => -s $_->logfile } @workers;
        my $found    = sql($coordinator, "$setup $query", $route);
        like($found, qr/^\d.*\n\d/, 'finds rows');
        is($found, sql($coordinator, "$on_one_server $setup $query", $route),
            'agrees with a local table');
        for my $worker (@workers) {
            my $name  = $worker->name;
            my $log   = slurp_file($worker->logfile, $log_size{$name});
            my $tasks = join "\n", $log =~ /Query Text: (.*\btracks_\d+.*)/g;
            like($tasks, $options{sent}, "$name gets its part");
            unlike($tasks, $options{kept}, "$name gets no more") if $options{kept};
            like($log, qr/Index Scan \w+ tracks_$options{index}_idx/, "$name uses its index")
              if $options{index};
        }
    };
}

for my $search (split /\n/, $recipe{Searches}) {
    my @expected = (
        sent  => $search =~ /LIMIT/ ? qr/ORDER BY .*<~>.* LIMIT '?10\b/ : qr/WHERE .*frechet_within/,
        index => $search =~ /\b(geo[mg])\b/);
    check_query($search, @expected);
    check_query(q{EXECUTE search(:'route')},
        @expected, setup => 'PREPARE search AS ' . $search =~ s/:'route'/\$1/r);
}

for my $predicate (
    'frechet_within(geom, line, 0.001)',
    'frechet_within_closed(geom, line, 0.001)',
    'frechet_contains(geom, line, 0.001)',
    'frechet_shares_path(geom, line, 0.0002, 0.02)',
    'frechet_similar(geom, line, 0.0005, 0.9)')
{
    my ($function) = $predicate =~ /^(\w+)/;
    check_query("SELECT route, id FROM routes JOIN tracks ON $predicate ORDER BY route, id",
        sent => qr/$function\(/, index => 'geom');
}

check_query(<<'SQL', sent => qr/frechet_distance_closed.*frechet_coverage.*frechet_simplify/);
SELECT id, frechet_distance_closed(geom, :'route'), frechet_coverage(geog, :'route', 50),
       frechet_simplify(geom, 0.0005)
FROM tracks WHERE id <= 200 ORDER BY id
SQL
check_query(<<"SQL", sent => qr/$_/) for qw(frechet_shared_paths frechet_unshared_paths);
SELECT id, route, path.* FROM tracks, routes, $_(tracks.geom, line, 0.0005) path
WHERE id <= 100 ORDER BY id, route, path.start_position
SQL

# The functions of one recording. Its times are measured along it, at about 7 m/s.
my $timed   = 'ST_AddMeasure(tracks.geom, 0, 400)';
my $lines   = q{id <= 100 AND GeometryType(tracks.geom) = 'LINESTRING' AND NOT ST_IsEmpty(tracks.geom)};
my %results = (
    frechet_clean     => "$timed, 0.00009",
    frechet_simplify  => "$timed, 0.0005, 5",
    frechet_point_at  => 'geog, 2.5',
    frechet_length_at => 'geog, 2.5',
    frechet_substring => 'geog, 1.5, 3.5');
check_query("SELECT id, $_($results{$_}) FROM tracks WHERE $lines ORDER BY id", sent => qr/$_\(/)
  for sort keys %results;
my %rows = (
    frechet_split        => "$timed, 0.002, 20",
    frechet_timed_passes => "$timed, ST_LineSubstring(:'route'::geometry, 0.2, 0.8), 0.002",
    frechet_locate       => q{tracks.geom, ST_Points(:'route'::geometry), 0.001});
check_query("SELECT id, r.* FROM tracks, $_($rows{$_}) r WHERE $lines ORDER BY 1, 2, 3", sent => qr/$_\(/)
  for sort keys %rows;

# By the distribution column the workers do the work; otherwise they send their rows.
my $near = q{FROM tracks WHERE frechet_within(geom, :'route', 0.003)};
for my $group ('rider', 'id % 3') {
    my $where = sub { $group eq 'rider' ? (sent => @_) : (sent => qr/frechet_within/, kept => @_) };
    check_query(<<"SQL", $where->(qr/frechet_average\(/));
SELECT $group, frechet_average(geom), frechet_average(geog) $near GROUP BY 1 ORDER BY 1
SQL
    check_query(<<"SQL", $where->(qr/frechet_cluster\(.*frechet_cluster_dbscan/));
SELECT id, frechet_cluster(geom, 0.001) OVER w, frechet_cluster_dbscan(geog, 90, 3) OVER w
$near WINDOW w AS (PARTITION BY $group ORDER BY id) ORDER BY id
SQL
    check_query(<<"SQL", $where->(qr/array_agg\(/));
SELECT part, edge.*
FROM (SELECT $group AS part, array_agg(geom ORDER BY id) AS lines $near GROUP BY 1) parts,
     frechet_network(lines, 0.001) edge
ORDER BY part, edge.id
SQL
}

my $session  = open_session($coordinator);
my $matching = $recipe{'Map matching on the workers'};
check_query($_, sent => qr/frechet_map_match\(/)
  for $matching, $matching =~ s/'SELECT .*'/'TABLE roads'/r;
check_query($matching =~ s/frechet_map_match/frechet_snap/r =~ s/id, seq/id, n/r,
    sent => qr/frechet_snap\(/);
like(
    outcome($session, $matching =~ s/^(?:BEGIN|SET|COMMIT).*$//gmr),
    qr/\AERROR:  \w+: cannot execute a distributed query from a query on a shard/,
    'without the settings, Citus refuses map matching on the workers');
check_query(<<'SQL', sent => qr/geom/, kept => qr/frechet_map_match\(/);
WITH few AS MATERIALIZED (SELECT id, geom FROM tracks WHERE id <= 60)
SELECT id, m.* FROM few, frechet_map_match('TABLE roads', few.geom, 0.001) m ORDER BY id, seq
SQL

my $self_join = <<'SQL';
SELECT a.id, b.id FROM %s a JOIN tracks b ON frechet_within(a.geom, b.geom, 0.001) %s
WHERE a.id <= 40 ORDER BY 1, 2
SQL
like(
    outcome($session, sprintf $self_join, 'tracks', ''),
    qr/\AERROR:  0A000: complex joins are only supported when all distributed tables/,
    'Citus refuses a self-join');
$session->quit;
check_query(sprintf($self_join, 'tracks', 'AND a.rider = b.rider'), sent => qr/frechet_within/);
check_query(
    'WITH few AS MATERIALIZED (SELECT id, geom FROM tracks WHERE id <= 40) '
      . sprintf($self_join, 'few', ''),
    sent  => qr/frechet_within/,
    index => 'geom');

stop_cleanly($_) for @nodes;
done_testing();
