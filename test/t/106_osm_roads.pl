#!/usr/bin/perl
# The commands of docs/map_matching.md lead from an OpenStreetMap extract to edges that keep their
# one-way streets.
use strict;
use warnings;

use FrechetTest qw(start_cluster stop_cleanly);
use IPC::Run ();
use Manual qw(examples new_database);
use PostgreSQL::Test::Utils qw(append_to_file slurp_file);
use Test::More;

my $version = '';
IPC::Run::run([ 'sh', '-c', 'osm2pgrouting --version' ], '>&', \$version);
plan skip_all => 'the guide is for osm2pgrouting 2' if $version !~ /Version 2[.]/;

my $node = start_cluster('main');
my $database = new_database($node, 'CREATE EXTENSION frechet CASCADE');
local @ENV{qw(PGHOST PGPORT PGUSER PGDATABASE)} =
  ($node->host, $node->port, $node->safe_psql($database, 'SELECT current_user'), $database);

my @examples = examples('docs/map_matching.md');
my ($load, $mend) = map { $_->{code} } grep { $_->{language} eq 'sh' } @examples;
my ($view) = map { $_->{code} } grep { $_->{language} eq 'sql' } @examples;

# Runs commands in a new directory, in which city.osm.pbf has these objects in osmium's OPL format.
sub run_on_extract {
    my ($objects, $commands) = @_;
    my $directory = PostgreSQL::Test::Utils::tempdir();
    append_to_file("$directory/city.opl", $objects);
    my $printed;
    IPC::Run::run([ 'bash', '-ec', "osmium cat city.opl -o city.osm.pbf\n$commands" ],
        '>&', \$printed, init => sub { chdir $directory or die "chdir: $!" })
      or diag $printed;
    return $directory;
}

# Way 1 runs east, and way 2 runs west 22 m north of it. Way 3 crosses both, and way 4 is a fence.
my $city = <<'OPL';
n1 x0 y0
n2 x0.01 y0
n3 x0.02 y0
n4 x0 y0.0002
n5 x0.01 y0.0002
n6 x0.02 y0.0002
n7 x0.01 y0.01
w1 Thighway=primary,oneway=yes Nn1,n2,n3
w2 Thighway=primary,oneway=-1 Nn4,n5,n6
w3 Thighway=residential Nn2,n5,n7
w4 Tbarrier=fence Nn1,n7
OPL
run_on_extract($city, $load);

# The track is nearer to the carriageway that it may not take.
my $ways_taken = $node->safe_psql($database, <<"SQL");
$view
SELECT string_agg(osm_id::text, ' ' ORDER BY seq)
FROM frechet_map_match(:'edges', 'LINESTRING(0.001 0.00015, 0.019 0.00015)'::geography, 50)
JOIN ways ON gid = edge;
SQL
is($ways_taken, '1 1', 'ways are split at junctions, and one-way streets hold');

my ($filter) = split /\n/, $load;
my $directory = run_on_extract("${city}w5 Thighway=residential Nn7,n8\n", "$filter\n$mend");
is(join(' ', slurp_file("$directory/whole.osm") =~ /<way id="(\d+)"/g),
    '1 2 3', 'a way that the extract cuts is dropped');

stop_cleanly($node);
done_testing();
