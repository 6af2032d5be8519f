#!/usr/bin/perl
# What each earlier release stored stays right under this one: before ALTER EXTENSION UPDATE, after
# it, after more inserts, after REINDEX, and from a dump. run-tap builds them from git history.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture stop_cleanly);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(command_ok);
use Test::More;

my $VERSION_QUERY = q{SELECT extversion FROM pg_extension WHERE extname = 'frechet'};
my $KEY_FORMAT    = 2;

# The families of searches in shapes.sql.
my @FAMILIES = qw(frechet gaps postgis sharing closed);

# The format of each release's index keys, the searches that its catalog has, and the files in lib/
# that store objects with it.
my %RELEASES = (
    '0.1.0' => { key_format => 1, families => [qw(frechet gaps)], fixtures => ['stored_by_0.1.0'] },
    '0.2.0' => {
        key_format => 2,
        families   => \@FAMILIES,
        fixtures   => [qw(stored_by_0.1.0 stored_by_0.2.0)]
    });

my $dumps = PostgreSQL::Test::Utils::tempdir();

# The rows of each view that the fixtures stored, under the given settings.
sub stored_views {
    my ($node, $settings) = @_;
    my @views = split /\n/, sql($node, q{SELECT viewname FROM pg_views WHERE schemaname = 'stored'});
    return { map { $_ => sql($node, "$settings SELECT * FROM (TABLE stored.$_ OFFSET 0) found ORDER BY 1") }
          @views };
}

sub check_keys {
    my ($node, @formats) = @_;
    my %distinct = map { $_ => 1 } @formats;
    my $expected = '{' . join(',', sort keys %distinct) . '}';
    for my $index (qw(shapes_geom shapes_geog)) {
        my ($levels, $found) = split /[|]/, sql($node, "SELECT * FROM anatomy('$index')");
        cmp_ok($levels, '>=', 3, "$index is several levels deep");
        is($found, $expected, "$index has keys of the formats $expected");
    }
    return;
}

# Takes the views' expected rows, the keys' expected formats, and the families to search by.
sub check_database {
    my ($when, $node, $views, $formats, $families) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return subtest $when => sub {
        check_keys($node, @$formats);
        for my $family (@$families) {
            my %verdicts = split /[|\n]/,
              sql($node, "SELECT search, verdict FROM verdicts WHERE family = '$family'");
            is(scalar keys %verdicts, 12, "the $family searches run");
            is($verdicts{$_}, 'right', $_) for sort keys %verdicts;
        }
        my $indexed = 'SET enable_seqscan = off; SET enable_sort = off;';
        like(sql($node, "$indexed EXPLAIN TABLE stored.$_"), qr/ shapes_geo[mg] /, "$_ is indexed")
          for sort keys %$views;
        is_deeply(stored_views($node, $indexed), $views, 'the views are unchanged');
        is(sql($node, <<'SQL'), "{499,500,501}\n{500,501,499}", 'an SRID that 0.1.0 refused is found');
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

# Each side of the corner is short of the span.
sub check_rings {
    my ($node) = @_;
    my $corner = q{'SRID=4326;LINESTRING(0 0.001,0 0,0.001 0)'};
    for my $arguments ("$corner, geom, 1e-5, 0.0013", "geom, $corner, 1e-5, 0.0013",
        "$corner, geog, 1, 145", "geog, $corner, 1, 145")
    {
        my $search = "SELECT count(*) FROM rings WHERE frechet_shares_path($arguments)";
        like(
            sql($node, "SET enable_seqscan = off; EXPLAIN $search; $search"),
            qr/Index Cond.*\n4\z/s, "old keys find every ring for $arguments");
    }
    return;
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

sub dump_database {
    my ($node, $database) = @_;
    return command_ok(
        [ qw(pg_dump --format=custom --file), "$dumps/$database", $node->connstr($database) ],
        "pg_dump of $database");
}

sub restore {
    my ($node, $dump, $database) = @_;
    return command_ok(
        [ qw(pg_restore --exit-on-error --dbname), $node->connstr($database), "$dumps/$dump" ],
        "pg_restore of $dump");
}

# Release 0.1.0 took a table named geography for the type of PostGIS.
sub shadow_geography {
    my ($old) = @_;
    sql($old, <<'SQL');
CREATE DATABASE shadowed;
\connect shadowed
CREATE SCHEMA gis;
CREATE EXTENSION postgis SCHEMA gis;
CREATE TABLE public.geography (name text);
CREATE EXTENSION frechet;
SQL
    return dump_database($old, 'shadowed');
}

sub check_shadowed_geography {
    my ($new, $restored) = @_;
    my $bound_to = <<'SQL';
SELECT typnamespace::regnamespace FROM pg_opclass JOIN pg_type ON pg_type.oid = opcintype
WHERE opcname = 'gist_frechet_geography_ops'
SQL
    is($new->safe_psql('shadowed', $bound_to), 'public', 'a shadowed 0.1.0 is bound to the table');
    my (undef, undef, $errors) = $new->psql('shadowed', 'ALTER EXTENSION frechet UPDATE');
    like($errors, qr/ERROR: .*geography.*\n(?:.*\n)*HINT: .*dump.*restore/i, 'refuses the update');
    is($new->safe_psql('shadowed', $VERSION_QUERY), '0.1.0', 'and stays as it was');

    sql($restored, 'CREATE DATABASE mended');
    restore($restored, 'shadowed', 'mended');
    is($restored->safe_psql('mended', $bound_to), 'gis', 'a restore binds it to PostGIS');
    return is(
        $restored->safe_psql(
            'mended', q{SELECT round(frechet_distance('POINT(0 0)'::gis.geography, 'POINT(0 0.1)'))}),
        11057, 'and it measures in metres');
}

sub upgrade_from {
    my ($version) = @_;
    my ($old_format, $old_families, $fixtures) =
      @{ $RELEASES{$version} }{qw(key_format families fixtures)};
    my $prefix = readlink "$ENV{RELEASES}/$version";
    plan skip_all => "there is no git history to build release $version from" if !$prefix;

    my $old = start_cluster("old_$version", prefix => $prefix, conf => ['autovacuum = off']);
    is(sql($old, $VERSION_QUERY), $version, "the old server has release $version");
    sql($old, fixture($_)) for 'shapes', @$fixtures;
    my $views = stored_views($old, '');
    like($views->{$_}, qr/\A\d.*\n\d/, "$_ has rows") for sort keys %$views;
    cmp_ok(sql($old, 'SELECT count(*) FROM shapes WHERE NOT geom ~= ST_GeomFromEWKB(ST_AsEWKB(geom))
                      AND NOT ST_IsEmpty(geom)'), '>', 100, 'some stored boxes are stale');
    dump_database($old, 'postgres');
    shadow_geography($old) if $version eq '0.1.0';
    stop_cleanly($old);

    # The same files under the new library, as after an upgrade of the package.
    $old->backup_fs_cold('files');
    my $new = PostgreSQL::Test::Cluster->new("new_$version");
    $new->init_from_backup($old, 'files');
    $new->start;
    is(sql($new, $VERSION_QUERY), $version, 'the catalog is still the old one');
    check_database('before the update', $new, $views, [$old_format], $old_families);

    # Writes go on while the update waits. They go to a copy here, to keep the old keys alone.
    sql($new, 'CREATE DATABASE waiting TEMPLATE postgres');
    is($new->safe_psql('waiting', <<'SQL'), 'right', 'inserts before the update are found');
CALL add_shapes(300);
SELECT DISTINCT verdict FROM verdicts WHERE family = 'frechet'
SQL

    sql($new, 'ALTER EXTENSION frechet UPDATE');
    check_database('after the update', $new, $views, [$old_format], \@FAMILIES);
    check_rings($new);
    sql($new, 'CALL add_shapes(1800)');
    check_database('after more inserts', $new, $views, [ $old_format, $KEY_FORMAT ], \@FAMILIES);
    sql($new, 'REINDEX TABLE shapes');
    check_database('after REINDEX', $new, $views, [$KEY_FORMAT], \@FAMILIES);

    my $restored = start_cluster("restored_$version", install => 'CREATE DATABASE fresh');
    restore($restored, 'postgres', 'postgres');
    check_database('after a restore', $restored, $views, [$KEY_FORMAT], \@FAMILIES);

    $restored->safe_psql('fresh', 'CREATE EXTENSION frechet CASCADE');
    my $fresh = definitions($restored, 'fresh');
    for my $kind ('function public.frechet_within', 'operator public.<~>', 'operator class',
        'operator 3', 'function 8', 'composite type')
    {
        ok((grep { /^\Q$kind/ } @$fresh), "compares $kind");
    }
    same_definitions(definitions($new, 'postgres'), $fresh, 'an upgraded catalog equals a fresh one');
    check_shadowed_geography($new, $restored) if $version eq '0.1.0';

    stop_cleanly($_) for $new, $restored;
    return;
}

subtest("from $_", \&upgrade_from, $_) for sort keys %RELEASES;
done_testing();
