#!/usr/bin/perl
# docs/loading.md, with the real ogr2ogr and shp2pgsql.
#
# Each file holds the same tracks: a plain one, one of two segments that join, one with a gap, one of
# a single point, and one with none. Each shell command of the page runs in a new database, followed
# by the SQL of its section.
use strict;
use warnings;

use File::Copy qw(copy);
use FrechetTest qw(start_cluster stop_cleanly);
use Manual qw(examples new_database check_examples);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_cluster('main');
my $files = PostgreSQL::Test::Utils::tempdir();
copy($_, $files) or die "copying $_: $!" for glob 'test/t/lib/loaders/*';
command_ok([ 'ogr2ogr', "$files/rides.shp", "$files/rides.geojson", '-nlt', 'MULTILINESTRINGZ' ],
    'ogr2ogr writes the shapefile');

# What the tools produce either works as it is, or gets an error that says what to do.
sub check_imported {
    my ($database) = @_;
    my $distance = "SELECT geom <~> 'SRID=4326;LINESTRING(0 0,0.03 0)' FROM imported WHERE name = ";
    my %expected = ('plain' => 0, 'joined' => 0.001, 'one point' => 0.03, 'no points' => '');
    is($node->safe_psql($database, "$distance '$_'"), $expected{$_}, "the track \"$_\"")
      for sort keys %expected;
    like(
        ($node->psql($database, "$distance 'paused'"))[2],
        qr/gap before part 2, from \(0.01 0.002\) to \(0.02 0.002\)\nHINT:  Bridge/,
        'the track "paused" gets a hint');
    return;
}

my @examples = examples('docs/loading.md');
my @commands = grep { $_->{language} eq 'sh' } @examples;
is(scalar @commands, 4, 'the page loads GPX tracks, GeoJSON, a shapefile and GPX points');

for my $command (@commands) {
    subtest $command->{place} => sub {
        my $database = new_database($node, 'CREATE EXTENSION frechet CASCADE');
        local @ENV{qw(PGHOST PGPORT PGDATABASE)} = ($node->host, $node->port, $database);
        command_ok([ 'env', '-C', $files, 'bash', '-e', '-o', 'pipefail', '-c', $command->{code} ],
            'the command succeeds');
        check_imported($database) if $command->{code} =~ /\bimported\b/;
        is($node->safe_psql($database, "SELECT ST_ZMax(geom) FROM imported WHERE name = 'plain'"),
            50, 'elevations are kept')
          if $command->{code} =~ /ELE_AS_25D|shp2pgsql/;
        check_examples($node, $database,
            grep { $_->{language} eq 'sql' && $_->{section} eq $command->{section} } @examples);
    };
}

stop_cleanly($node);
done_testing();
