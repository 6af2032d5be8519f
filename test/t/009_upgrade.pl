#!/usr/bin/perl
# What release 0.1.0 stored stays right under this one: before ALTER EXTENSION UPDATE, after it,
# after more inserts, after REINDEX, and from a dump. run-tap builds 0.1.0 from git history.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture stop_cleanly);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(command_ok);
use Test::More;

plan skip_all => 'there is no git history to build release 0.1.0 from' if !$ENV{PREFIX_0_1_0};

my $VERSION_QUERY = q{SELECT extversion FROM pg_extension WHERE extname = 'frechet'};
my @VIEWS         = qw(followers closest closest_either_way);

my $old = start_cluster('old', prefix => $ENV{PREFIX_0_1_0}, conf => ['autovacuum = off']);
is(sql($old, $VERSION_QUERY), '0.1.0', 'the old server has release 0.1.0');
sql($old, fixture('shapes') . <<'SQL');
-- Rows that are added later stay out of these.
CREATE VIEW followers AS
SELECT id FROM shapes
WHERE id <= 1800 AND frechet_is_curve(geom) AND frechet_within(geom, shape(203), 0.05);
CREATE VIEW closest AS
SELECT geog <~> shape(203)::geography AS distance FROM shapes
WHERE id <= 1800 AND frechet_is_curve(geog) ORDER BY 1 LIMIT 20;
CREATE VIEW closest_either_way AS
SELECT geom <~~> shape(203) AS distance FROM shapes
WHERE id <= 1800 AND frechet_is_curve(geom) ORDER BY 1 LIMIT 20;

CREATE TABLE proofs AS
SELECT s.geom, s.geog, q.geom AS route, q.geog AS route_geog,
       frechet_certificate(s.geom, q.geom, 0.3) AS planar,
       frechet_certificate(s.geog, q.geog, 30000) AS geodetic
FROM shapes s, queries q WHERE q.id = 8 AND s.id <= 300 AND frechet_is_curve(s.geom);
ALTER TABLE proofs ADD CHECK (frechet_verify(geom, route, 0.3, planar));

-- 0.1.0 refuses this SRID, and so keys these rows as no curves.
CREATE TABLE greek AS
SELECT id, ST_Point(23, 38 + id / 1000.0, 4121)::geography AS geog FROM generate_series(1, 1000) id;
CREATE INDEX ON greek USING gist (geog gist_frechet_geography_ops);

CREATE DATABASE shadowed;
\connect shadowed
CREATE SCHEMA gis;
CREATE EXTENSION postgis SCHEMA gis;
CREATE TABLE public.geography (name text);
CREATE EXTENSION frechet;
SQL
my %stored = map { $_ => sql($old, "TABLE $_ ORDER BY 1") } @VIEWS;
like($stored{$_}, qr/\A\d.*\n\d/, "$_ has rows") for @VIEWS;
cmp_ok(sql($old, 'SELECT count(*) FROM shapes WHERE NOT geom ~= ST_GeomFromEWKB(ST_AsEWKB(geom))
                  AND NOT ST_IsEmpty(geom)'), '>', 100, 'some stored boxes are stale');

sub check_keys {
    my ($node, $versions) = @_;
    for my $index (qw(shapes_geom shapes_geog)) {
        my ($levels, $found) = split /[|]/, sql($node, "SELECT * FROM anatomy('$index')");
        cmp_ok($levels, '>=', 3, "$index is several levels deep");
        is($found, $versions, "$index has keys of the formats $versions");
    }
    return;
}

# The families of searches are those of shapes.sql.
sub check_database {
    my ($when, $node, $versions, @families) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return subtest $when => sub {
        check_keys($node, $versions);
        for my $family (@families) {
            my %verdicts = split /[|\n]/,
              sql($node, "SELECT search, verdict FROM verdicts WHERE family = '$family'");
            is(scalar keys %verdicts, 12, "the $family searches run");
            is($verdicts{$_}, 'right', $_) for sort keys %verdicts;
        }
        for my $view (@VIEWS) {
            my $indexed = 'SET enable_seqscan = off; SET enable_sort = off;';
            like(sql($node, "$indexed EXPLAIN TABLE $view"), qr/ shapes_geo[mg] /, "$view is indexed");
            is(sql($node, "$indexed SELECT * FROM (TABLE $view OFFSET 0) found ORDER BY 1"),
                $stored{$view}, "$view is unchanged");
        }
        is(sql($node, <<'SQL'), "{499,500,501}\n{500,501,499}", 'a newly accepted SRID is found');
SET enable_seqscan = off;
\set point 'SRID=4121;POINT(23 38.5001)'
SELECT ARRAY(SELECT id FROM greek WHERE frechet_within(geog, :'point', 150) ORDER BY id);
SELECT ARRAY(SELECT id FROM greek ORDER BY geog <~> :'point' LIMIT 3);
SQL
        is(sql($node, <<'SQL'), "false|t\ntrue|t", 'proofs of both answers verify');
SELECT planar->>'within', bool_and(frechet_verify(geom, route, 0.3, planar) AND
                                   frechet_verify(geog, route_geog, 30000, geodetic))
FROM proofs GROUP BY 1 ORDER BY 1
SQL
    };
}

sub definitions {
    my ($node, $database) = @_;
    return [ split /\n/, $node->safe_psql($database, fixture('definitions')) ];
}

# Shows every line that differs, where is_deeply would show the first.
sub same_definitions {
    my ($found, $expected, $name) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my %surplus;
    $surplus{$_}++ for @$found;
    $surplus{$_}-- for @$expected;
    my @differences = map { "$surplus{$_} $_" } grep { $surplus{$_} } sort keys %surplus;
    return is(join("\n", @differences), '', $name);
}

my $dumps = PostgreSQL::Test::Utils::tempdir();
command_ok([ qw(pg_dump --format=custom --file), "$dumps/$_", $old->connstr($_) ], "pg_dump of $_")
  for qw(postgres shadowed);
stop_cleanly($old);

# The same files under the new library, as after an upgrade of the package.
$old->backup_fs_cold('files');
my $new = PostgreSQL::Test::Cluster->new('new');
$new->init_from_backup($old, 'files');
$new->start;

sub restore {
    my ($node, $dump, $database) = @_;
    return command_ok(
        [ qw(pg_restore --exit-on-error --dbname), $node->connstr($database), "$dumps/$dump" ],
        "pg_restore of $dump");
}

is(sql($new, $VERSION_QUERY), '0.1.0', 'the catalog is still the old one');
check_database('before the update', $new, '{1}', 'frechet');

# Writes go on while the update waits. They go to a copy here, to keep the keys of format 1 alone.
sql($new, 'CREATE DATABASE waiting TEMPLATE postgres');
is($new->safe_psql('waiting', <<'SQL'), 'right', 'inserts before the update are found');
CALL add_shapes(300);
SELECT DISTINCT verdict FROM verdicts WHERE family = 'frechet'
SQL

sql($new, 'ALTER EXTENSION frechet UPDATE');
check_database('after the update', $new, '{1}', qw(frechet postgis sharing closed));

sql($new, 'CALL add_shapes(1800)');
check_database('after more inserts', $new, '{1,2}', qw(frechet postgis sharing closed));

sql($new, 'REINDEX TABLE shapes');
check_database('after REINDEX', $new, '{2}', qw(frechet postgis sharing closed));

my $restored = start_cluster('restored', install => 'CREATE DATABASE fresh; CREATE DATABASE mended');
restore($restored, 'postgres', 'postgres');
check_database('after a restore', $restored, '{2}', qw(frechet postgis sharing closed));

$restored->safe_psql('fresh', 'CREATE EXTENSION frechet CASCADE');
my $fresh = definitions($restored, 'fresh');
for my $kind ('function public.frechet_within', 'operator public.<~>', 'operator class',
    'operator 3', 'function 8', 'composite type')
{
    ok((grep { /^\Q$kind/ } @$fresh), "compares $kind");
}
same_definitions(definitions($new, 'postgres'), $fresh, 'an upgraded catalog equals a fresh one');

subtest 'a 0.1.0 that took a table for a type of PostGIS' => sub {
    my $bound_to = <<'SQL';
SELECT typnamespace::regnamespace FROM pg_opclass JOIN pg_type ON pg_type.oid = opcintype
WHERE opcname = 'gist_frechet_geography_ops'
SQL
    is($new->safe_psql('shadowed', $bound_to), 'public', 'is bound to the table');
    my (undef, undef, $errors) = $new->psql('shadowed', 'ALTER EXTENSION frechet UPDATE');
    like($errors, qr/ERROR: .*geography.*\n(?:.*\n)*HINT: .*dump.*restore/i, 'refuses the update');
    is($new->safe_psql('shadowed', $VERSION_QUERY), '0.1.0', 'and stays as it was');

    restore($restored, 'shadowed', 'mended');
    is($restored->safe_psql('mended', $bound_to), 'gis', 'a restore binds it to PostGIS');
    is( $restored->safe_psql(
            'mended', q{SELECT round(frechet_distance('POINT(0 0)'::gis.geography, 'POINT(0 0.1)'))}),
        11057, 'and it measures in metres');
};

stop_cleanly($_) for $new, $restored;
done_testing();
