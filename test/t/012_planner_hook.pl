#!/usr/bin/perl
# Nearest-neighbour scans stay right beside an extension that rebuilds the planner's paths, whichever
# of the two is loaded first.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql open_session outcome stop_cleanly);
use Test::More;

my $node = start_cluster('main');
sql($node, <<'SQL');
CREATE EXTENSION btree_gist;
CREATE TABLE trips AS
SELECT id, id % 10 AS hour, ST_MakeLine(ST_Point(id, 0), ST_Point(id, 100)) AS geom
FROM generate_series(1, 5000) id;
CREATE INDEX covering ON trips USING gist (geom gist_frechet_ops) INCLUDE (id, geom);
CREATE INDEX by_hour ON trips USING gist (hour, geom gist_frechet_ops);
VACUUM ANALYZE trips;
SQL

my $distance = q{geom <~> 'LINESTRING(7.1 0, 7.1 100)'};
for my $libraries ([ 'frechet', $ENV{REBUILD_PATHS} ], [ $ENV{REBUILD_PATHS}, 'frechet' ]) {
    my $session = open_session($node);
    $session->query_safe("LOAD '$_'") for @$libraries;
    my $when = $libraries->[0] eq 'frechet' ? 'loaded first' : 'loaded last';
    for my $case ([ $distance, 'covering', "7\n8\n6" ], [ "hour <-> 3, $distance", 'by_hour', "3\n13\n23" ]) {
        my ($order, $index, $answer) = @$case;
        my $query = "SELECT id FROM trips ORDER BY $order LIMIT 3";
        $session->query_safe('BEGIN; SET LOCAL enable_seqscan = off');
        $session->query_safe('DROP INDEX by_hour') if $index ne 'by_hour';
        like(outcome($session, "EXPLAIN $query"), qr/Index Scan using $index /, "$when: $index is used");
        is(outcome($session, $query), $answer, "$when: $query");
        $session->query_safe('ROLLBACK');
    }
    $session->quit;
}

stop_cleanly($node);
done_testing();
