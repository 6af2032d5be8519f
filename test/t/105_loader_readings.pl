#!/usr/bin/perl
# How the loader reads flawed files and tables of points, and that it knows what 0.2.0 stored.
use strict;
use warnings;

use Encode qw(encode);
use FrechetTest qw(stop_cleanly);
use Loader qw(:all);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

my ($node, $files, %environment) = start_loading();
local @ENV{ keys %environment } = values %environment;

my $eight = 1_714_550_400;    # 2024-05-01 08:00:00 UTC
my $later = $eight + 10;

sub timed_feature {
    my ($name, $times) = @_;
    return feature(qq($name", "coordTimes": $times, "x": "), '[[1, 2], [3, 4]]');
}

# A shapefile of two rows, whose names are in UTF-8 and in Windows-1252 under the default code page.
convert('coded.shp', file('coded.csv',
    qq{name,WKT\nCaf12,"LINESTRING(1 1,2 2)"\nA3B,"LINESTRING(1 1,3 3)"\n}),
    qw(-nlt LINESTRING -a_srs EPSG:4326 -select name));
file('coded.dbf', slurp_file("$files/coded.dbf") =~ s/Caf12/Caf\xc3\xa9/r =~ s/A3B/A\x96B/r);
convert('measured.shp', file('measured.csv', qq{name,WKT\nlost,\nm,"LINESTRING M(1 2 3,4 5 6)"\n}),
    qw(-nlt LINESTRINGM -a_srs EPSG:4326 -select name));

# Files that 0.2.0 loaded, but read less well.
my %better = (
    file('ends.gpx', gpx(track('ends', segment(1, '1 00:00:01Z', '2 00:00:02Z', '3 00:00:03Z', 3)))) =>
      'ends|LINESTRING M (1 0 1,1 0 1,2 0 2,3 0 3,3 0 3)',
    file('middle.gpx', gpx(track('middle', segment('1 00:00:00Z', '2 soon', '5 00:00:08Z'),
        segment(7, '8 01:00:00Z')))) => 'middle|LINESTRING M (1 0 0,2 0 2,5 0 8,7 0 3600,8 0 3600)',
    file('height.json', feature('height', '[[1, 2], [3, 4, 11], [5, 6, 12]]')) =>
      'height|LINESTRING Z (1 2 11,3 4 11,5 6 12)',
    file('zeros.gpx', gpx(track('zeros', segment(0, 0, 8, 8.001, 0, 8.002)))) =>
      'zeros|LINESTRING(8 0,8.001 0,8.002 0)',
    file('midnight.gpx', gpx(track('midnight', segment('1 23:59:60Z', '2 24:00:00Z')))) =>
      'midnight|LINESTRING M (1 0 86400,2 0 86400)',
    file('garmin.gpx', gpx('<rte><rtept lat="1" lon="1"><extensions><x:RoutePointExtension>'
          . '<x:rpt lat="2" lon="1"/></x:RoutePointExtension></extensions></rtept>'
          . '<rtept lat="2" lon="2"/></rte>')) => '|LINESTRING(1 1,1 2,2 2)',
    file('ms.json', timed_feature('ms', '[1701010100000, 1701010110000]')) =>
      'ms|LINESTRING M (1 2 1701010100,3 4 1701010110)',
    file('s.json', timed_feature('s', qq([$eight, "$later"]))) =>
      "s|LINESTRING M (1 2 $eight,3 4 $later)",
    'coded.shp' => "Caf\xc3\xa9|LINESTRING(1 1,2 2)\nA\xe2\x80\x93B|LINESTRING(1 1,3 3)",
    'measured.shp' => 'm|LINESTRING M (1 2 3,4 5 6)',
    file('degrees.json', feature('degrees', '[[13.4, 52.5], [13.5, 52.5]]')) =>
      'degrees|LINESTRING(13.4 52.5,13.5 52.5)');

# Files that it read rightly.
my %same = (
    file('origin.gpx', gpx(track(' origin ', segment(-0.01, 0), segment(0.01)) x 2)) =>
      join("\n", ('origin|LINESTRING(-0.01 0,0 0,0.01 0)') x 2),
    file('coarse.gpx', gpx(track('coarse', segment(0, 1, 2)))) => 'coarse|LINESTRING(0 0,1 0,2 0)',
    file('utm.json', feature('utm', '[[500000, 0], [500000, 110530.1588]]')) => 'utm|LINESTRING(3 0,3 1)',
    file('unnamed.kml', kml('<Placemark><gx:Track><when>1970-01-01T00:00:01.25Z</when><when/>'
          . '<gx:coord>1 2 3</gx:coord><gx:coord/></gx:Track></Placemark>')) =>
      '|LINESTRING ZM (1 2 3 1.25,1 2 3 1.25)');

# Files that it refused.
my %new = (
    file('prefixed.gpx', simple('prefixed') =~ s{<(/?)}{<$1ns2:}gr) => 'prefixed|LINESTRING(1 0,2 0)',
    file('undeclared.kml', '<kml><Document xsi:type="a"><Placemark><name>u</name><LineString>'
          . '<coordinates>1,2 3,4</coordinates></LineString></Placemark></Document></kml>') =>
      'u|LINESTRING(1 2,3 4)',
    file('unplaced.gpx', simple('unplaced') =~ s{<trkseg>}{<trkseg><trkpt/>}r) =>
      'unplaced|LINESTRING(1 0,2 0)',
    file('wrong.gpx', gpx(track('wrong', segment(1, 999, '2,5')))) => 'wrong|LINESTRING(1 0,2.5 0)',
    file('long.gpx', '<!--' . ' ' x 99_999 . '-->' . gpx('<rte><rtept lat="1" lon="2"><extensions>'
          . "  <x:point/>\n" x 50_000 . '</extensions></rtept></rte>')) => '|LINESTRING(2 1,2 1)',
    file('stray.gpx', simple("A & B&nbsp;<![CDATA[&]]>\e&amp;")) => "A & B\xc2\xa0&&|LINESTRING(1 0,2 0)",
    file('lines.json', join "\n\x1e", map { feature($_, '[[1, 2], [3, 4]]') =~ s/\n//r } qw(a b)) =>
      "a|LINESTRING(1 2,3 4)\nb|LINESTRING(1 2,3 4)");

subtest 'flawed files' => sub {
    my %expected = (%better, %same, %new);
    my $printed = loads([ '--srid=32631', sort keys %expected ], 0, qr/^Loaded 25 tracks/m, 'all load');
    is(rows_of($_), $expected{$_}, $_) for sort keys %expected;
    like($printed, qr/^\Q$_\E$/m, $_)
      for 'ends.gpx: note: missing times were filled in from their neighbours: 2',
      'height.json: note: missing elevations were filled in from their neighbours: 1',
      'zeros.gpx: note: fixes at (0 0), far from the others, were skipped: 3',
      'unplaced.gpx: note: fixes without a position were skipped: 1',
      'wrong.gpx: note: (999 0) is not a longitude and a latitude; such fixes were skipped: 1',
      'degrees.json: note: is in degrees, so --srid was not applied to it';
};

subtest 'what 0.2.0 loaded' => sub {
    plan skip_all => 'this checkout lacks the commit of 0.2.0' unless -x ($ENV{RELEASED_LOADER} // '');
    my @load = (qw(--table old --srid 32631), sort keys %better, keys %same);
    my $poles = file('poles.gpx', gpx(track('poles', segment(0, 180))));
    like((run($ENV{RELEASED_LOADER}, @load, $poles))[1], qr/^Loaded 18 tracks/m, '0.2.0 loads them');
    isnt(rows_of($_, 'old'), $better{$_}, "it misreads $_") for sort keys %better;

    my $printed = loads(\@load, 0, qr/^Loaded 0 tracks from 0 files. Skipped 17 /m, 'none is stored twice');
    is_deeply([ $printed =~ /^(\S+): note: .*--replace/gm ], [ sort keys %better ],
        'a note names those that are now read better');
    loads([ qw(--table old), file('more.gpx', simple('more')) ], 0, qr/warning: cannot analyze/,
        'a row that it should have refused stops nothing');

    my $moved = file('moved.zip', zipped('ends.gpx', slurp_file("$files/ends.gpx")));
    loads([ qw(--table old --replace), $moved ], 0, qr/^Loaded 1 track/m, '--replace on a moved file');
    is(query("SELECT ST_AsText(geog) FROM old WHERE name = 'ends'"), $better{'ends.gpx'} =~ s/.*[|]//r,
        'leaves only the better reading');
    loads([ '--replace', @load ], 0, qr/^Loaded 16 tracks/m, '--replace');
    is(rows_of($_, 'old'), $better{$_}, "mends $_") for grep { $_ ne 'ends.gpx' } sort keys %better;
    is(query('SELECT count(*) FROM old'), 19, 'and adds no row');
};

subtest 'tables of points' => sub {
    # Each has these two fixes, and is given a name of its own where it says NAME.
    my $line = "LINESTRING M (-13.5 52.25 $eight,-13.75 52.5 $later)";
    my $with_times = sub { "track,time,lat,lon\nNAME,$_[0],52.25,-13.5\nNAME,$_[1],52.5,-13.75\n" };
    my %tables = (
        german => "sep=;\r\nMeine Fahrt\r\n\r\nTrip ID;Datum;Uhrzeit;Breite;L\xe4nge;\r\n;;;Grad;Grad;\r\n"
          . "NAME ; 01.05.2024;08:00:00; 52,25;-13,5;\r\n;;;;;\r\nNAME;01.05.2024;08:00:10;52,5;-13,75\r\n"
          . "Summe;;;104,75;-27,25\r\n",
        tabs => qq{Longitude (deg)\tLatitude (deg)\tTimestamp\tname\r-13.75\t52.5\t${later}000\tNAME\r}
          . qq{"\xe2\x88\x9213.5"\t52.25\t${eight}000\tNAME},
        angles => "id,track,t,lat,lon\nNAME,90.5,$eight,52\xc2\xb015'N,13.5 W\n"
          . qq{NAME,91,$later,"52,5",W13\xc2\xb0 45'\n},
        words => $with_times->('"Wed, 1st May 2024 8:00 AM"', 'Wed May 01 10:00:10 GMT+02:00 2024'),
        slashes => $with_times->('2024/5/1 8:00', '01-May-24 08:00:10'),
        compact => $with_times->('20240501080000', '20240501080010'));
    my @files = map { file("$_.csv", $tables{$_} =~ s/NAME/$_/gr) } sort keys %tables;
    loads([ '--table=points', @files ], 0, qr/^Loaded 6 tracks/m, 'usual spellings');
    is(rows_of("$_.csv", 'points'), "$_|$line", $_) for sort keys %tables;

    # Each is refused with a message that names the options, and then loads with them.
    my %doubts = (
        dmy => [ $with_times->('01/05/2024 08:00', '01/05/2024 08:00:10'),
            'the date "01/05/2024" could be 2024-01-05 or 2024-05-01; give --date-order', '--date-order=dmy' ],
        serial => [ $with_times->(45_413.3333333333, 45_413.3334490741), '--time-unit days', '--time-unit=days' ],
        zone => [ $with_times->('2024-05-01 03:00 CDT', '2024-05-01 03:00:10 CDT'), '--time-zone',
            '--time-zone=America/Chicago' ],
        headers => [ $with_times->($eight, $later) =~ s/.*/bus,at,north,east/r, '--lon-column and --lat-column',
            qw(--track-column bus --time-column at --lat-column North --lon-column east) ]);
    my $printed = loads([ map { file("$_.csv", $doubts{$_}[0] =~ s/NAME/$_/gr) } sort keys %doubts ],
        1, qr/Could not load 4 files/, 'doubts');
    for my $name (sort keys %doubts) {
        my (undef, $message, @options) = @{ $doubts{$name} };
        like($printed, qr/^$name.csv: error: .*\Q$message\E/m, "$name is refused");
        loads([ '--table=points', @options, "$name.csv" ], 0, qr/Loaded 1/, "@options");
        is(rows_of("$name.csv", 'points'), "$name|$line", $name);
    }

    my %expected = (
        # The 13th tells the order. Trips are numbered for each vehicle, and their rows are mixed.
        file('fleet.csv', "vehicle,trip,time,x,y,alt (ft)\na,1,5/13/1970 0:00 +0,2,0,\"1,000\"\n"
              . "b,1,1/2/1970 0:00Z,3,0,0\na,1,1/2/1970 0:00Z,1,0,10\nb,1,1/2/1970 0:00Z,#N/A,0,0\n") =>
          "a 1|LINESTRING ZM (1 0 3.048 86400,2 0 304.8 11404800)\nb 1|LINESTRING ZM (3 0 0 86400,3 0 0 86400)",
        file('shapes.txt', "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns,1,2,10\ns,3,4,9\n") =>
          's|LINESTRING(4 3,2 1)',
        # The clocks go back at 03:00, which is 01:00 UTC, or 1729990800.
        file('autumn.csv', "id,time,lon,lat\n1,2024-10-27 02:59,1,0\n2,2024-10-27 02:01,2,0\n") =>
          '|LINESTRING M (1 0 1729990740,2 0 1729990860)');
    loads([ qw(--table points --time-zone Europe/Berlin), sort keys %expected ], 0, qr/^Loaded 4/m, 'orders');
    is(rows_of($_, 'points'), $expected{$_}, $_) for sort keys %expected;

    # Over a megabyte in UTF-16, where only the last trip's date shows that the month comes first.
    my $rows = join '', map { "a;05.01.2024 08:00;1;$_\r\nb;05.02.2024 08:00;2;$_\r\n" }
      map { $_ / 1000 } 1 .. 25_000;
    file('large.csv', encode('UTF-16', "trip;time;lat;lon\r\n${rows}c;05.13.2024 08:00;3;4"));
    loads([qw(--table large large.csv)], 0, qr/^Loaded 3 tracks/m, 'a large table');
    is(query('SELECT name, ST_NPoints(geog::geometry), ST_AsText(ST_EndPoint(geog::geometry)) '
          . 'FROM large ORDER BY id LIMIT 2'),
        "a|25000|POINT M (25 1 $eight)\nb|25000|POINT M (25 2 @{[ $eight + 86_400 ]})", 'is whole');

    my %cause = (
        file('commas.csv', "lat,lon\n52,25,13,5\n") => 'line 2: it has more fields than the header',
        file('quote.csv', qq{lat,lon,note\n1,2,"a\n3,4,b\n5,6,c\n}) => 'line 2: a quote is not closed',
        file('twice.csv', "lat,lon,Lat\n1,2,3\n") => 'has both "lat" and "Lat"',
        file('merged.csv', "trip,lat,lon\na,1,2\n,3,4\n,5,6\n") => '2 rows have no "trip"',
        file('clock.csv', "time,lat,lon\n08:00:00,1,2\n") => 'cannot read "08:00:00" as a date and time');
    $printed = loads([ sort keys %cause ], 1, qr/Could not load 5 files/, 'tables that cannot be read');
    like($printed, qr/^\Q$_: error: $cause{$_}\E/m, $_) for sort keys %cause;
};

stop_cleanly($node);
done_testing();
