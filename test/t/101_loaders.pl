#!/usr/bin/perl
# The loader on each kind of file and of table, and the commands and SQL of docs/loading.md.
use strict;
use warnings;

use Cwd qw(abs_path);
use Encode qw(decode encode);
use File::Copy qw(copy);
use FrechetTest qw(stop_cleanly);
use IPC::Run ();
use Loader qw(:all);
use Manual qw(examples new_database check_examples);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

my ($node, $files, %environment) = start_loading();
local @ENV{ keys %environment } = values %environment;
my $scripts = abs_path('scripts');

my $cafe = "caf\xc3\xa9";
my $moscow = "\xd0\x9c\xd0\xbe\xd1\x81\xd0\xba\xd0\xb2\xd0\xb0";
sub recoded { my ($encoding, $text) = @_; return encode($encoding, decode('UTF-8', $text)); }

# In UTM zone 31, (500000 0) is on the equator at 3 degrees east, and 110,530 m north is 1 degree.
my $utm = 'LINESTRING(500000 0,500000 110530.1588)';
my $degrees = 'LINESTRING(3 0,3 1)';

subtest 'each kind of file' => sub {
    from_wkt('utm.shp', $cafe, $utm, qw(-a_srs EPSG:32631));
    from_wkt('bare.shp', $moscow, $degrees, qw(-lco ENCODING=CP1251));
    from_wkt('UPPER.shp', 'measured', 'LINESTRING ZM(1 2 3 4,5 6 7 8)', qw(-a_srs EPSG:4326 -dim XYZM));
    for (qw(shp shx dbf prj)) {
        file("UPPER.\U$_\E.gz", gzipped(slurp_file("$files/UPPER.$_")));
        unlink "$files/UPPER.$_";
    }
    from_wkt('layers.gpkg', 'first', $utm, qw(-nln a -a_srs EPSG:32631));
    from_wkt('layers.gpkg', 'second', 'MULTILINESTRING((1 2,3 4),(5 6,7 8))',
        qw(-update -nln b -a_srs EPSG:4326));
    from_wkt('layers.gpkg', 'spot', 'POINT(1 2)', qw(-update -nln c));

    my %expected = (
        file('route.gpx', gpx('<wpt lat="9" lon="9"/><rte><rtept lat="1" lon="2"><ele>5</ele></rtept>'
              . '<rtept lat="3" lon="4"><ele>6</ele></rtept></rte>')) => '|LINESTRING Z (2 1 5,4 3 6)',
        file('zones.gpx', gpx(track('zones', segment('1 00:00:01Z', '2 05:45:02.123+05:45',
            '3 00:00:03', '4 00:00:00-0330', '5 04:00:00+01')))) =>
          'zones|LINESTRING M (1 0 1,2 0 2.123,3 0 3,4 0 12600,5 0 10800)',
        file('extended.gpx', gpx('<rte><rtept lat="1" lon="2"><ele>n/a</ele><time>1970-01-01 00:00:07'
              . '</time><extensions><time>9</time></extensions></rtept></rte>')) =>
          '|LINESTRING M (2 1 7,2 1 7)',
        file('pacific.json', feature('pacific', '[[179, 0], [181, 0]]')) =>
          'pacific|LINESTRING(179 0,-179 0)',
        file('order.gpx', gpx(track('order', segment('3 00:00:09Z', '1 00:00:09Z', '2 00:00:08Z')))) =>
          'order|LINESTRING M (3 0 9,1 0 9,2 0 8)',
        file('untimed.gpx', gpx(track('untimed', segment('1 00:00:01Z', 2)))) =>
          'untimed|LINESTRING(1 0,2 0)',
        file('paused.gpx', gpx(track('paused', segment(1, 2), segment(), segment(3))
              . track('none') . track('lone', segment(7)))) =>
          "paused|LINESTRING(1 0,2 0,3 0)\nlone|LINESTRING(7 0,7 0)",
        file('twice.gpx', gpx(track('twice', segment(1, 2)) x 2)) =>
          "twice|LINESTRING(1 0,2 0)\ntwice|LINESTRING(1 0,2 0)",
        file('packed.gpx.gz', gzipped(simple('packed'))) => 'packed|LINESTRING(1 0,2 0)',
        file('bare.json', '{"type": "LineString", "coordinates": [[1, 2, 9], [3, 4]]}') =>
          '|LINESTRING(1 2,3 4)',
        file('utm.geojson', feature('2024-05-01', '[[500000, 0], [500000, 110530.1588]]',
            '"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32631"}},')) =>
          "2024-05-01|$degrees",
        file('timed.geojson', feature('a\u0000b", "coordTimes": ["1970-01-01T00:00:01Z", '
              . '"1970-01-01T01:00:02+01:00"], "x": "', '[[1, 2, 3], [4, 5, 6]]')) =>
          'a\x00b|LINESTRING ZM (1 2 3 1,4 5 6 2)',
        file('folders.kml', kml(<<'KML')) =>
<NetworkLink><Link><href>route.gpx</href></Link></NetworkLink>
<Folder><Placemark><name>line</name><LineString><coordinates>1,2 3, 4</coordinates></LineString>
</Placemark><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></Folder>
<Placemark><name>track</name><gx:MultiTrack>
<gx:Track><when>1970-01-01T00:00:01Z</when><when>1970-01-01T00:00:02Z</when>
<gx:coord>1 2 3</gx:coord><gx:coord/></gx:Track>
<gx:Track><when>1970-01-01T00:00:03Z</when><gx:coord>4 5 6</gx:coord></gx:Track>
</gx:MultiTrack></Placemark>
KML
          "line|LINESTRING(1 2,3 4)\ntrack|LINESTRING ZM (1 2 3 1,4 5 6 3)",
        'utm.shp' => "$cafe|$degrees",
        'bare.shp' => "$moscow|$degrees",
        'UPPER.SHP.gz' => 'measured|LINESTRING ZM (1 2 3 4,5 6 7 8)',
        'layers.gpkg' => "first|$degrees\nsecond|LINESTRING(1 2,3 4,5 6,7 8)");
    for my $encoding (qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE)) {
        for my $mark ('', "\xef\xbb\xbf") {
            my $name = "$cafe $encoding " . length $mark;
            $expected{ file("$name.gpx", recoded($encoding, $mark . simple($name))) } =
              "$name|LINESTRING(1 0,2 0)";
        }
    }
    $expected{ file('koi8.gpx', '<?xml version="1.0" encoding="KOI8-R"?>'
          . recoded('koi8-r', simple($moscow))) } = "$moscow|LINESTRING(1 0,2 0)";
    $expected{ file('ansi.geojson', recoded('cp1252', feature($cafe, '[[1, 2], [3, 4]]'))) } =
      "$cafe|LINESTRING(1 2,3 4)";
    $expected{ file('stray.gpx', simple("$cafe \xe9")) } = "$cafe \xc3\xa9|LINESTRING(1 0,2 0)";

    my @all = (sort(keys %expected), 'utm.dbf', 'utm.shx');
    my $printed = loads(\@all, 0, qr/^Loaded 32 tracks from 28 files. Bridged the gaps in 3.$/m,
        'all load, into a database without the extension');
    is(rows_of($_), $expected{$_}, $_) for sort keys %expected;
    like($printed, qr/^\Q$_\E/m, $_)
      for 'untimed.gpx: note: left out the times', 'bare.json: note: left out the elevations',
      'bare.shp: note: names no coordinate system', 'ansi.geojson: note: is not in UTF-8';
    loads(\@all, 0, qr/\ALoaded 0 tracks from 0 files. Skipped 32 tracks/, 'and only once');
    is(query("SELECT count(*) FROM pg_indexes WHERE indexdef LIKE '%gist_frechet%'"), 1, 'one index');

    from_wkt('unmarked.shp', $moscow, $utm, qw(-lco ENCODING=CP1251));
    unlink "$files/unmarked.cpg";
    loads([qw(--table options --keep-gaps --srid 32631 --encoding cp1251 unmarked.shp paused.gpx)],
        0, qr/Kept the gaps in 1/, 'options');
    is(rows_of('unmarked.shp', 'options'), "$moscow|$degrees", '--srid and --encoding');
    like(rows_of('paused.gpx', 'options'), qr/^paused\|\QMULTILINESTRING((1 0,2 0),(3 0,3 0))/,
        '--keep-gaps');
};

subtest 'bad files' => sub {
    my $two = gpx(track('whole', segment(1, 2)) . track('cut', segment(3, 4)));
    my %shapefile = map { $_ => slurp_file("$files/utm.$_") } qw(shp shx dbf prj);
    my $damaged = sub {
        my ($name, %changed) = @_;
        my %parts = (%shapefile, %changed);
        file("$name.$_", $parts{$_}) for grep { defined $parts{$_} } keys %parts;
        return "$name.shp";
    };
    copy("$files/layers.gpkg", "$files/virtual.gpkg") or die "copy: $!";
    run(qw(ogrinfo virtual.gpkg -sql),
        q{CREATE VIRTUAL TABLE other USING VirtualText('wkt.csv', 'UTF-8')});
    my %cause = (
        file('cut.gpx', substr $two, 0, -30) => 'is damaged or cut short',
        file('cut.gpx.gz', substr gzipped($two), 0, -4) => 'is damaged or cut short',
        file('cut.kml', substr slurp_file("$files/folders.kml"), 0, -9) => 'is damaged or cut short',
        file('cut.json', substr feature('cut', '[[1, 2], [3, 4]]'), 0, -1) => 'is damaged or cut short',
        file('cut.gpkg', substr slurp_file("$files/layers.gpkg"), 0, -5000) => 'is damaged',
        $damaged->('cut', shp => substr $shapefile{shp}, 0, -8) => 'its .shp file is cut short',
        $damaged->('cut_names', dbf => substr $shapefile{dbf}, 0, -20) => 'its .dbf file is cut short',
        $damaged->('no_index', shx => undef) => 'its .shx file is missing',
        $damaged->('bad_system', prj => 'PROJCS["cut') => 'its .prj file is damaged',
        $damaged->('grid', prj => 'GEOGCS["a",EXTENSION["PROJ4","+init=./utm.prj:1"]]') =>
          'its coordinate system refers to another file',
        'unmarked.shp' => '(500000 0) is not a longitude and a latitude; if it is projected, give --srid',
        'virtual.gpkg' => 'its table or view other needs more than SQLite',
        file('words.gpx', gpx(track('words', segment(1, 'east')))) => '"east" "0" is not a pair of numbers',
        file('poles.gpx', gpx(track('whole', segment(1, 2)) . track('poles', segment(0, 180)))) =>
          'the extension would reject "poles"',
        file('link.json', feature('link', '[[1, 2], [3, 4]]',
            '"crs": {"type": "link", "properties": {"href": "utm.prj"}},')) => 'its crs is not a name',
        file('garbled.gpkg', slurp_file("$files/layers.gpkg") =~ s/PRIMARY/PRI\xffARY/r) =>
          'is damaged',
        file('spots.gpx', gpx('<wpt lat="1" lon="2"/>')) => 'has no track, route or other line',
        file('empty.gpx', '') => 'is empty',
        file('indirect.gpx', '<OGRVRTDataSource><OGRVRTLayer name="utm"><SrcDataSource>utm.shp'
              . '</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>') => 'is not GPX',
        '/vsigzip/packed.gpx.gz' => 'No such file',
        '/dev/null' => 'is not a regular file');
    my $printed = loads([ '--table=bad', sort(keys %cause), file('good.gpx', simple('good')) ],
        1, qr/^Loaded 1 track from 1 file. Could not load 21 files.$/m, 'the status tells');
    like($printed, qr/^\Q$_: error: $cause{$_}\E/m, $_) for sort keys %cause;

    query("ALTER TABLE bad ADD CHECK (name <> 'cut')");
    loads([ '--table=bad', file('two.gpx', $two) ], 1, qr/the server refused it/, 'a refused row');
    is(query('SELECT name FROM bad'), 'good', 'no file is half loaded');
};

subtest 'names stay text' => sub {
    my @names = ('--replace', '-x.gpx', 'GPKG:layers.gpkg', q{it's "100%s" {0};.gpx}, "a\nb\e[2J.gpx",
        "caf\xe9.gpx");
    file($names[$_], simple("'); DROP TABLE tracks; -- %s {} \\ $_")) for 0 .. $#names;
    my $table = 'My "100%s" {rides}';
    my $printed = loads([ '--table', $table, @names, file("bad\n\e[2J\xff", '') ],
        1, qr/^\Qbad\n\x1b[2J\xff: error: is empty\E$/m, 'messages escape them');
    unlike($printed, qr/\e/, 'no escape reaches the terminal');
    is(query(q{SELECT file, name FROM "My ""100%s"" {rides}" ORDER BY id}),
        join("\n", map { "$files/$names[$_]|'); DROP TABLE tracks; -- %s {} \\ $_" } 0 .. $#names)
          =~ s/\xe9/\\xe9/r, 'the table has them');
    unlink "$files/--replace";
};

subtest 'loading again' => sub {
    my @load = qw(--table Public.Again);
    loads([ @load, file('day.gpx', simple('morning')) ], 0, qr/Loaded 1 track/, 'a first time');
    query("UPDATE again SET geog = 'POINT(0 0)'");
    loads([ @load, file('moved.gz', gzipped(simple('morning'))) ], 0, qr/Skipped 1 track/,
        'a copy of a file whose row was edited');
    loads([ @load, file('day.gpx', simple('evening')) ], 0, qr/has changed; kept 1 earlier row/,
        'a changed file');
    is(query('SELECT name FROM again ORDER BY id'), "morning\nevening", 'loses nothing');
    loads([ @load, '--replace', 'day.gpx' ], 0, qr/\ALoaded 1 track/, '--replace');
    is(query('SELECT name FROM again'), 'evening', 'leaves what the file has');

    my @many = map { file("many_$_.gpx", simple($_)) } 1 .. 40;
    my @loaders = map {
        IPC::Run::start([ 'env', '-C', $files, "$scripts/load-tracks", '--table=shared', @many ],
            '>', \my $count)
    } 1, 2;
    ok($_->finish, 'one of two loaders at once succeeds') for @loaders;
    is(query('SELECT count(*), count(DISTINCT name) FROM shared'), '40|40', 'they add each track once');
};

subtest 'the server is not ready' => sub {
    query('CREATE TABLE other (id bigint PRIMARY KEY, geog geography(LineString))');
    loads([qw(--table other good.gpx)], 2, qr/no column file .* no column geog .* no default for id/,
        'a table of another shape');
    $node->safe_psql('postgres', 'CREATE ROLE rider LOGIN; CREATE DATABASE owned OWNER rider');
    my $superuser = query('SELECT current_user');
    local @ENV{qw(PGUSER PGDATABASE)} = qw(rider owned);
    loads(['good.gpx'], 2, qr/have a superuser run: CREATE EXTENSION/, 'no right to the extension');
    $node->safe_psql('owned', 'CREATE SCHEMA gis; GRANT USAGE ON SCHEMA gis TO rider; '
          . 'CREATE EXTENSION frechet SCHEMA gis CASCADE', extra_params => [ '-U', $superuser ]);
    loads(['good.gpx'], 0, qr/Loaded 1 track/, 'an extension outside the search path');
    local $ENV{PGHOST} = "$files/rides";
    loads(['good.gpx'], 2, qr/cannot connect to the database that PGHOST/, 'no server');
    my ($status, $printed) = run('/usr/bin/python3', '-S', "$scripts/load-tracks", 'good.gpx');
    like($printed, qr/lacks the module psycopg2; install the package/, 'no psycopg2');
};

subtest 'the manual' => sub {
    my $rides = slurp_file('test/t/lib/loaders/rides.gpx');
    file('rides/rides.gpx', $rides);
    file('export.zip', zipped('activities/1.gpx.gz', gzipped($rides), 'activities.csv', "id,name\n",
        'media/1.jpg', "\xff\xd8\xff", 'media/2.jpg', "\xff\xd8\xff"));
    file('points.csv', slurp_file('docs/loading.md') =~ /^```csv\n(.*?)^```/ms);

    local $ENV{PGDATABASE} = new_database($node, '');
    for my $example (examples('docs/loading.md')) {
        if ($example->{language} eq 'sql') {
            check_examples($node, $ENV{PGDATABASE}, $example);
        }
        else {
            is((run('sh', '-c', $example->{code}))[1], $example->{shown}, $example->{place});
        }
    }

    # The recipes run beside tracks of all dimensions, one of which has three fixes a second.
    my @fixes = map { sprintf '%.4f 00:00:0%dZ', $_ / 10_000, $_ / 3 } 0 .. 11;
    file('equal.gpx', gpx(track('straight', segment(@fixes))
          . track('untimed', segment(0, 0.01, 0.02, 0.03))));
    loads([qw(equal.gpx rides/rides.gpx route.gpx)], 0, qr/Loaded 3/, 'more tracks');
    file('plans.gpx', gpx(join '', map { track($_, segment(0, 0.03)) } qw(commute sprint)));
    loads([qw(--table routes plans.gpx)], 0, qr/Loaded 2/, 'routes');
    check_examples($node, $ENV{PGDATABASE},
        map { +{ %$_, shown => undef } }
        grep { $_->{code} =~ /\b(?:tracks|fixes)\b/ } examples('docs/recipes.md'));
};

subtest 'the demo' => sub {
    file("my rides/$_.gpx", gpx(track($_, segment(0, 0.01), segment(0.0101, 0.02)))) for qw(a b);
    file('my rides/c.gpx', gpx(track('c', segment(0.015, 0.05))));
    local $ENV{PGDATABASE} = new_database($node, '');
    my ($status, $printed) = run("$scripts/demo/own-tracks", 'my rides/*.gpx', 'my network.svg');
    is($status, 0, 'succeeds');
    $printed =~ s/ +/ /g;
    like($printed, qr/^\Q 1 | 2 | 2.2 | a.gpx: a\E\n\Q 2 | 1 | 3.9 | c.gpx: c\E$/m, 'routes');
    # They have 0.005 degrees in common, and the 25 m before that.
    like($printed, qr/^\Q 1 | 2 | c.gpx: c | 1 | 0.6 | 26\E$/m, 'overlaps');
    # The three tracks lie on one road of 0.05 degrees.
    like($printed, qr/^Edges: 1[.] Kilometres: 5[.]6[.]/m, 'the network');
    like(slurp_file("$files/my network.svg"), qr{\A<svg .*<path d="M [^"]+" .*</svg>$}s, 'and its picture');
    like((run("$scripts/demo/own-tracks", 'export.zip'))[1], qr/^Loaded 4 tracks.*^Tracks: 7[.]/ms,
        'an export');
};

stop_cleanly($node);
done_testing();
