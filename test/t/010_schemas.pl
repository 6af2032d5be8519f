#!/usr/bin/perl
# A fresh install binds PostGIS's own types whatever else has their names, and can be moved.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture stop_cleanly);
use Test::More;

my $node = start_cluster('main', install => <<'SQL');
CREATE SCHEMA "Gis tools";
CREATE EXTENSION postgis SCHEMA "Gis tools";
CREATE EXTENSION frechet;
SQL
my $unshadowed = sql($node, fixture('definitions'));
like($unshadowed, qr/frechet_distance[(]"Gis tools"[.]$_,/, "binds PostGIS's $_")
  for qw(geometry geography);

sql($node, <<'SQL');
DROP EXTENSION frechet;
CREATE TABLE geometry (name text);
CREATE TABLE geography (name text);
CREATE TEMPORARY TABLE geometry (name text);
CREATE TEMPORARY TABLE geography (name text);
CREATE EXTENSION frechet;
SQL
is_deeply(
    [ split /\n/, sql($node, fixture('definitions')) ],
    [ split /\n/, $unshadowed ],
    'tables named geometry and geography change no definition');

sql($node, <<'SQL');
CREATE TABLE tracks (geom "Gis tools".geometry, geog "Gis tools".geography);
CREATE INDEX ON tracks USING gist (geom gist_frechet_ops);
CREATE INDEX ON tracks USING gist (geog gist_frechet_geography_ops);
INSERT INTO tracks VALUES ('POINT(3 4)', 'POINT(0 0.1)');
SQL

sub works_in {
    my ($schema) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my $settings = qq{SET search_path = $schema, public, "Gis tools"; SET enable_seqscan = off;};
    return subtest "in the schema $schema" => sub {
        is(sql($node, "SELECT $schema.frechet_distance('POINT(0 0)', 'POINT(3 4)')"), 5, 'literals');
        for my $class ([ 'geom', 5 ], [ 'geog', 11057 ]) {
            my ($column, $distance) = @$class;
            for my $condition ("frechet_within($column, 'POINT(0 0)', $distance + 1)",
                "ST_DWithin($column, 'POINT(0 0)', $distance + 1)")
            {
                my $search = "SELECT round($column <~> 'POINT(0 0)') FROM tracks WHERE $condition";
                like(sql($node, "$settings EXPLAIN $search"), qr/Index Cond/, "$condition is indexed");
                is(sql($node, "$settings $search"), $distance, "$condition finds the row");
            }
        }
    };
}

works_in('public');
sql($node, 'CREATE SCHEMA curves; ALTER EXTENSION frechet SET SCHEMA curves');
works_in('curves');

stop_cleanly($node);
done_testing();
