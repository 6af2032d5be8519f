#!/usr/bin/perl
# pg_dump, pg_restore and pg_upgrade, with PostGIS and frechet in two schemas outside search_path.
# OLD_SERVER may name the prefix of an older PostgreSQL, with both installed, to move from.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture indexes_agree stop_cleanly);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(command_ok);
use Test::More;

my $old = start_cluster('old', prefix => $ENV{OLD_SERVER}, install => <<'SQL');
CREATE SCHEMA gis;
CREATE SCHEMA curves;
CREATE EXTENSION postgis SCHEMA gis;
CREATE EXTENSION frechet SCHEMA curves;
SQL

sql($old, 'SET search_path = public, gis, curves;' . fixture('tracks') . <<'SQL');
CREATE INDEX reversed ON tracks USING gist (ST_Reverse(geom) gist_frechet_ops)
  WHERE frechet_is_curve(geom);
CREATE VIEW returning_trips AS
SELECT id FROM tracks
WHERE frechet_is_curve(geom) AND frechet_within(ST_Reverse(geom), ST_Reverse(track(7)), 0.001);

-- The text overload has an SQL body, which a restore runs under an empty search_path.
CREATE INDEX detour ON tracks (frechet_distance(ST_AsText(geom), 'LINESTRING(13 52,13.03 52)'));
CREATE VIEW straight_trips AS
SELECT id FROM tracks WHERE frechet_distance(ST_AsText(geom), 'LINESTRING(13 52,13.03 52)') < 0.005;

CREATE MATERIALIZED VIEW closest AS
SELECT id, frechet_distance(geom, track(7)) FROM tracks ORDER BY 2 LIMIT 5;

CREATE TABLE proofs AS
SELECT id, geom, geog, route, route_geog, frechet_certificate(geom, route, 0.001) AS planar,
       frechet_certificate(geog, route_geog, 90) AS geodetic
FROM tracks, queries WHERE query = 1 AND id % 20 = 7 AND frechet_is_curve(geom);
ALTER TABLE proofs ADD CHECK (frechet_verify(geom, route, 0.001, planar));
SQL

my %before = map { $_ => sql($old, "TABLE $_ ORDER BY id") }
  qw(returning_trips straight_trips closest);
like($before{$_}, qr/^\d+/, "$_ has rows") for sort keys %before;

sub check_database {
    my ($node, $when) = @_;
    indexes_agree($node, $when);
    is(sql($node, "TABLE $_ ORDER BY id"), $before{$_}, "$when: $_ is unchanged")
      for sort keys %before;
    my %index_of = (returning_trips => 'reversed', straight_trips => 'detour');
    like(
        sql($node, "SET enable_seqscan = off; EXPLAIN TABLE $_"),
        qr/Index Scan (?:using|on) $index_of{$_} .*\n\s+Index Cond/,
        "$when: $_ uses its expression index") for sort keys %index_of;
    is(sql($node, <<'SQL'), "false|t\ntrue|t", "$when: proofs of both answers verify");
SELECT planar->>'within', bool_and(curves.frechet_verify(geom, route, 0.001, planar) AND
                                   curves.frechet_verify(geog, route_geog, 90, geodetic))
FROM proofs GROUP BY 1 ORDER BY 1
SQL
    sql($node, 'INSERT INTO tracks (geom) SELECT track(generate_series(2001, 2300))');
    indexes_agree($node, "$when and more inserts");
    return;
}

my $directory = PostgreSQL::Test::Utils::tempdir();
command_ok([ qw(pg_dump --format=custom --file), "$directory/dump", $old->connstr('postgres') ],
    'pg_dump');
stop_cleanly($old);

my $restored = start_cluster('restored', install => '');
command_ok(
    [
        qw(pg_restore --exit-on-error --jobs=2 --dbname), $restored->connstr('postgres'),
        "$directory/dump"
    ],
    'pg_restore');
check_database($restored, 'after pg_restore');
stop_cleanly($restored);

my $upgraded = start_cluster('upgraded', install => '');
$upgraded->stop;
command_ok(
    [
        qw(pg_upgrade --no-sync),
        '--old-bindir=' . $old->config_data('--bindir'),
        '--new-bindir=' . $upgraded->config_data('--bindir'),
        '--old-datadir=' . $old->data_dir,
        '--new-datadir=' . $upgraded->data_dir,
        '--old-port=' . $old->port,
        '--new-port=' . $upgraded->port,
        '--socketdir=' . $upgraded->host
    ],
    'pg_upgrade');
$upgraded->start;
check_database($upgraded, 'after pg_upgrade');

sql($upgraded, 'CREATE ROLE analyst LOGIN; GRANT USAGE ON SCHEMA gis, curves TO analyst');
is(sql($upgraded, <<'SQL', '--username=analyst'), 1, 'USAGE on the two schemas is enough');
CREATE TEMPORARY TABLE own AS SELECT 'LINESTRING(0 0,1 0)'::gis.geography AS geog;
CREATE INDEX ON own USING gist (geog curves.gist_frechet_geography_ops);
SET enable_seqscan = off;
SELECT count(*) FROM own WHERE curves.frechet_within(geog, 'LINESTRING(0 0,1 0.001)', 200);
SQL
stop_cleanly($upgraded);

done_testing();
