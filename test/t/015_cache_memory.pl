#!/usr/bin/perl
# The curves that a statement caches take one work_mem, however many ways it reads them in.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql open_session memory_of stop_cleanly);
use Test::More;

my $WORK_MEM = 16 * 1024 * 1024;

# The table's curves take 48 MB, so that each way of reading them could fill the cache alone.
my $node = start_cluster('main', conf => [ 'autovacuum = off', 'max_parallel_workers_per_gather = 0' ]);
sql($node, <<'SQL');
CREATE TABLE tracks (id integer, geom geometry, geog geography);
ALTER TABLE tracks ALTER geom SET STORAGE EXTERNAL, ALTER geog SET STORAGE EXTERNAL;
INSERT INTO tracks
SELECT id, geom, geom
FROM ST_Segmentize('SRID=4326;LINESTRING(0 0, 0.1 0)'::geometry, 0.00002) line,
     generate_series(1, 600) id, ST_Translate(line, 0, id / 1e5) geom;
SQL

my $route = q{'SRID=4326;LINESTRING(0 0, 0.1 0)'};
my @calls = map {
    my ($column, $type, $far) = @$_;
    (   "frechet_within_undirected($column, ${route}::$type, $far)",
        "frechet_shares_path(${route}::$type, $column, $far, 0)",
        "frechet_within_closed($column, $column, $far)",
        "frechet_distance(ST_Reverse($column\::geometry)::$type, ${route}::$type) > 0")
} [ 'geom', 'geometry', 0.01 ], [ 'geog', 'geography', 1000 ];

sub peak_memory {
    my ($work_mem) = @_;
    my $session    = open_session($node);
    my $pid        = $session->query_safe("SET work_mem = '${work_mem}B'; SELECT pg_backend_pid()");
    is($session->query_safe('SELECT count(*) FROM tracks WHERE ' . join ' AND ', @calls),
        600, 'every row is read in every way');
    my $peak = memory_of($pid, 'VmHWM');
    $session->quit;
    return $peak;
}

my $cached = peak_memory($WORK_MEM) - peak_memory(64 * 1024);
cmp_ok($cached / $WORK_MEM, '>', 0.3, 'curves are cached');
cmp_ok($cached / $WORK_MEM, '<', 1.4, 'within one work_mem, and what malloc adds');

stop_cleanly($node);
done_testing();
