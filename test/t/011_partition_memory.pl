#!/usr/bin/perl
# A long query curve is prepared once for a statement, however many partitions it searches.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql open_session memory_of stop_cleanly);
use Test::More;

my $PARTITIONS = 32;
my %RADIUS     = (geometry => 0.0035, geography => 390);

my $node = start_cluster('main', conf => [ 'autovacuum = off', 'enable_seqscan = off' ]);
sql($node, <<"SQL");
CREATE TABLE flat AS
SELECT id, geometry, geometry::geography AS geography
FROM generate_series(1, 640) id,
     ST_MakeLine(ST_Point(id / 1e3, 0, 4326), ST_Point(id / 1e3, 0.01, 4326)) geometry;
CREATE TABLE parted (LIKE flat) PARTITION BY HASH (id);
SELECT format('CREATE TABLE parted_%s PARTITION OF parted
               FOR VALUES WITH (MODULUS $PARTITIONS, REMAINDER %1\$s)', remainder)
FROM generate_series(0, $PARTITIONS - 1) remainder \\gexec
INSERT INTO parted TABLE flat;
SELECT format('CREATE INDEX ON %s USING gist (%s)', name, key)
FROM unnest('{flat, parted}'::text[]) name,
     unnest(ARRAY['geometry', 'geometry gist_frechet_ops',
                  'geography gist_frechet_geography_ops']) key \\gexec

CREATE TABLE query AS
SELECT geometry, geometry::geography AS geography
FROM (SELECT ST_MakeLine(ST_Point(sin(step) / 1e4, step / 5e6, 4326) ORDER BY step) AS geometry
      FROM generate_series(0, 50000) step) line;
ANALYZE;
SQL
my $curve_bytes = sql($node, 'SELECT ST_MemSize(geometry) FROM query');

# How much more memory a search takes at its peak on the partitions than on one table.
sub cost_of_partitions {
    my ($search, $type, $answer) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my %peak;
    for my $table (qw(flat parted)) {
        my $session   = open_session($node);
        my $pid       = $session->query_safe('SELECT pg_backend_pid()');
        my $statement = $search =~ s/TABLE/$table/r =~ s/TYPE/$type/gr =~ s/RADIUS/$RADIUS{$type}/r;
        is($session->query_safe("SELECT * FROM query \\gset\n$statement"), $answer, $statement);
        $peak{$table} = memory_of($pid, 'VmHWM');
        $session->quit;
    }
    return $peak{parted} - $peak{flat};
}

# The server copies a constant into each partition's plan, and detoasts a stored value for each
# ordered index scan. Its share is measured with PostGIS's box distance, which prepares nothing.
for my $query (q{:'TYPE'::TYPE}, '(SELECT TYPE FROM query)') {
    for my $case (
        [ "SELECT id FROM TABLE ORDER BY %s LIMIT 1", "TYPE <#> $query", "TYPE <~> $query", 1 ],
        [
            "SELECT count(*) FROM TABLE WHERE %s",
            "TYPE <#> $query < 0.0035",
            "frechet_within(TYPE, $query, RADIUS)", 3
        ])
    {
        my ($search, $by_boxes, $by_curves, $answer) = @$case;
        my $servers_share = cost_of_partitions(sprintf($search, $by_boxes), 'geometry', $answer);
        for my $type (sort keys %RADIUS) {
            my $cost = cost_of_partitions(sprintf($search, $by_curves), $type, $answer);
            cmp_ok(($cost - $servers_share) / $curve_bytes,
                '<', $PARTITIONS / 4, "the partitions share the $type of $by_curves");
        }
    }
}

stop_cleanly($node);
done_testing();
