#!/usr/bin/perl
# The loader on folders, archives and the files of devices, and as an installed command.
use strict;
use warnings;

use FrechetTest qw(stop_cleanly);
use Loader qw(:all);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

my ($node, $files, %environment) = start_loading();
local @ENV{ keys %environment } = values %environment;

# A FIT file of records of a longitude, a latitude, an elevation and seconds since 1970.
sub fit {
    my (@fixes) = @_;
    # The definition of message 20: latitude and longitude in semicircles, altitude and time.
    my $records = pack 'CxxvC(CCC)*', 0x40, 20, 4, 0, 4, 0x85, 1, 4, 0x85, 2, 2, 0x84, 253, 4, 0x86;
    for (@fixes) {
        my ($lon, $lat, $ele, $time) = split;
        $records .= pack 'xl<l<vV', (map { $_ eq '-' ? 2**31 - 1 : $_ * 2**31 / 180 } $lat, $lon),
          5 * ($ele + 500), $time - 631_065_600;
    }
    my $data = pack('CCvVa4', 12, 16, 100, length $records, '.FIT') . $records;
    my $crc = 0;
    for my $byte (unpack 'C*', $data) {
        $crc ^= $byte;
        $crc = $crc & 1 ? ($crc >> 1) ^ 0xa001 : $crc >> 1 for 1 .. 8;
    }
    return $data . pack 'v', $crc;
}

sub nmea {
    my (@sentences) = @_;
    my $text = '';
    for my $sentence (@sentences) {
        my $sum = 0;
        $sum ^= $_ for unpack 'C*', $sentence;
        $text .= sprintf "\$%s*%02X\r\n", $sentence, $sum;
    }
    return $text;
}

# A Track of TCX along the equator, whose longitudes are also its elevations and seconds.
sub tcx_track {
    my (@longitudes) = @_;
    return '<Track>' . join('', map {
        "<Trackpoint><Time>1970-01-01T00:00:0${_}Z</Time><Position><LatitudeDegrees>0</LatitudeDegrees>"
          . "<LongitudeDegrees>$_</LongitudeDegrees></Position><AltitudeMeters>$_</AltitudeMeters>"
          . '</Trackpoint>'
    } @longitudes) . '<Trackpoint><Time>1970-01-01T00:00:09Z</Time></Trackpoint></Track>';
}

my $eight = 1_714_550_400;    # 2024-05-01 08:00:00 UTC
my $ride = fit("- - 9 $eight", "11.25 45 10 @{[ $eight + 1 ]}", "-22.5 -45 12 @{[ $eight + 2 ]}");

subtest 'an export' => sub {
    from_wkt('inner.shp', 'shape', 'LINESTRING(5 5,6 6)', qw(-a_srs EPSG:4326));
    file('export.zip', zipped(
        'activities/1.fit.gz' => gzipped($ride),
        'activities/2.tcx.gz' => gzipped('   <?xml version="1.0"?><TrainingCenterDatabase><Activity>'
              . '<Lap>' . tcx_track(1, 2) . '</Lap><Lap>' . tcx_track(3) . tcx_track(4, 5) . '</Lap>'
              . '</Activity><Course><Name>plan</Name>' . tcx_track(6, 7)
              . '</Course></TrainingCenterDatabase>'),
        'activities/indoor.fit' => fit("- - 9 $eight"),
        'activities.csv' => "Activity ID,Activity Name\n1,Ride\n",
        'places.csv' => "name,lat,lon\nhome,1,2\nwork,3,4\n",
        'profile.json' => '[{"type": "user"}]',
        'media/1.jpg' => "\xff\xd8\xff\xe0" . "\1\2\3" x 99,
        '__MACOSX/._1.gpx' => "\0\5\x16\7",
        'uploads.zip' => zipped(
            'chain' => fit("45 45 1 $eight") . fit("90 45 1 $eight"),
            'flight.txt' => "AXXX001\r\nHFDTE010524\r\nB0800005030000N00815000EA0010000110\r\n"
              . "B0800105030000N00830000EA0020000210\r\n",
            'boat.log' => nmea(map { "GPRMC,08000$_,A,5030.000,S,0081$_.000,W,1,0,010524,," } 2, 5),
            'plan.kmz' => zipped('doc.kml', kml('<Placemark><name>plan</name><LineString>'
                  . '<coordinates>1,2 3,4</coordinates></LineString></Placemark>')),
            map { ("gis/a.$_" => slurp_file("$files/inner.$_")) } qw(shp shx dbf prj))));
    loads([qw(--keep-gaps export.zip)], 0,
        qr/^\QLoaded 9 tracks from 7 files. Kept the gaps in 1. Skipped 5 files without a track (2 .csv,/m,
        'loads');
    my %expected = (
        'activities/1.fit.gz' => '|LINESTRING ZM (11.25 45 10 1714550401,-22.5 -45 12 1714550402)',
        'activities/2.tcx.gz' => "|MULTILINESTRING ZM ((1 0 1 1,2 0 2 2,3 0 3 3),(4 0 4 4,5 0 5 5))\n"
          . 'plan|LINESTRING ZM (6 0 6 6,7 0 7 7)',
        'uploads.zip/chain' => "|LINESTRING ZM (45 45 1 $eight,45 45 1 $eight)\n"
          . "|LINESTRING ZM (90 45 1 $eight,90 45 1 $eight)",
        'uploads.zip/flight.txt' => "|LINESTRING ZM (8.25 50.5 110 $eight,8.5 50.5 210 1714550410)",
        'uploads.zip/boat.log' => '|LINESTRING M (-8.2 -50.5 1714550402,-8.25 -50.5 1714550405)',
        'uploads.zip/plan.kmz/doc.kml' => 'plan|LINESTRING(1 2,3 4)',
        'uploads.zip/gis/a.shp' => 'shape|LINESTRING(5 5,6 6)');
    is(rows_of("export.zip/$_"), $expected{$_}, $_) for sort keys %expected;

    file('folder/deep/ride', $ride);
    file('folder/.hidden.gpx', simple('hidden'));
    file('folder/new.gpx', simple('new'));
    symlink "$files/folder", "$files/folder/circle" or die "symlink: $!";
    loads(['folder'], 0, qr/\A\QLoaded 1 track from 1 file. Skipped 1 track that the table already had.\E$/,
        'a folder with a ride of the export');
};

subtest 'archives are not trusted' => sub {
    file('names.zip', zipped('../escaped.gpx' => simple('up'), "$files/absolute.gpx" => simple('root'),
        map { ('same.gpx' => simple("same $_")) } 1, 2));
    loads([qw(--table names --replace names.zip)], 0, qr/Loaded 4 tracks/, 'odd names');
    is(query('SELECT count(*) FROM names'), 4, 'a namesake replaces nothing');
    ok(!-e "$files/../escaped.gpx" && !-e "$files/absolute.gpx", 'nothing is written under them');

    my $deep = simple('deep');
    $deep = zipped('inner', $deep) for 1 .. 5;
    # An unpacked size stands 24 bytes into an entry of the directory, and the flags 8.
    my $one = zipped('a.gpx', simple('a'));
    my $packed = gzipped('<gpx>' . ' ' x 2**20) . gzipped(' ' x 2**20) x 99;
    my %cause = (
        file('deep.zip', $deep) => ': error: has archives more than 4 deep',
        file('claim.zip', $one =~ s/(PK\x01\x02.{20})..../$1\xff\xff\xff\x7f/sr) => ': error: unpacks to more',
        file('gzip.zip', zipped('a.gz', $packed)) => ': error: unpacks to more than 200 times',
        file('lie.zip', $one =~ s/(PK\x01\x02.{20})..../$1\x09\0\0\0/sr) => '/a.gpx: error: is damaged',
        file('locked.zip', $one =~ s/(PK\x01\x02.{4})./$1\x01/sr) => '/a.gpx: error: is encrypted',
        file('cut.zip', substr $one, 0, -30) => ': error: is damaged or cut short',
        file('cut.fit', substr $ride, 0, -9) => ': error: is damaged or cut short',
        file('page.zip', zipped('a.gpx', '<html></html>')) => '/a.gpx: error: is not GPX',
        file('sheet.xlsx', zipped('[Content_Types].xml', '')) => ': error: is an office document',
        file('photos.zip', zipped('a.jpg', "\xff\xd8")) => ': error: holds no file with a track');
    my $printed = loads([ sort keys %cause ], 1, qr/^Loaded 0 .* Could not load 10 files/m, 'refused');
    like($printed, qr/^\Q$_$cause{$_}\E/m, $_) for sort keys %cause;
};

subtest '--set' => sub {
    my @load = ('--table=club', file('shared.gpx', simple('club ride')));
    loads([ @load, '--set', "rider=O'Hara {} %s" ], 0, qr/Loaded 1/, 'a new table gets the column');
    loads([ @load, '--set', "rider=O'Hara {} %s" ], 0, qr/Skipped 1/, 'the same rider');
    query('ALTER TABLE club ADD team int NOT NULL DEFAULT 0; ALTER TABLE club ALTER team DROP DEFAULT');
    loads([ @load, qw(--replace --set Rider=a=b --set team=7) ], 0, qr/Loaded 1/, 'another rider');
    is(query('SELECT rider, team FROM club ORDER BY id'), "O'Hara {} %s|0\na=b|7", 'both have it');
    loads([ @load, qw(--set team=x) ], 2, qr/invalid input syntax for type integer/, 'a bad value');
    loads([ @load, qw(--set team=1 --set ridr=1) ], 2, qr/no column ridr for --set/, 'a bad column');
    loads([ @load, qw(--set geog=1) ], 2, qr/--set cannot give geog/, "the loader's own column");
};

subtest 'the installed command' => sub {
    my $version = query("SELECT extversion FROM pg_extension WHERE extname = 'frechet'");
    is((run(qw(frechet-load --version)))[1], "frechet-load $version\n", '--version');
    my %in_help = map { $_ => 1 } (run(qw(frechet-load -h)))[1] =~ /(--[a-z][-a-z]+)/g;
    my %in_manual = map { $_ => 1 }
      slurp_file('scripts/load_tracks/frechet-load.1') =~ s/\\-/-/gr =~ /(--[a-z][-a-z]+)/g;
    is_deeply(\%in_manual, \%in_help, 'the manual page has the options of --help');

    my ($host, $port) = @ENV{qw(PGHOST PGPORT)};
    local @ENV{qw(PGHOST PGDATABASE)} = ($files, 'none');
    query('CREATE ROLE asked LOGIN SUPERUSER PASSWORD $$secret$$');
    file('one.gpx', simple('one'));
    like((run('frechet-load', '-h', $host, '-p', $port, qw(-d loaded -U asked -w one.gpx)))[1],
        qr/\ALoaded 1 track/, 'connection options');

    my @load = ('frechet-load', '-d', "host=$host dbname=loaded user=asked", "$files/one.gpx");
    my $rules = $node->data_dir . '/pg_hba.conf';
    unlink $rules;
    $node->append_conf('pg_hba.conf', "local all asked scram-sha-256\nlocal all all trust");
    $node->restart;
    my $terminal = <<'PYTHON';
import os, pty, sys
child, terminal = pty.fork()
if not child:
    os.execvp(sys.argv[1], sys.argv[1:])
try:
    while text := os.read(terminal, 999):
        os.write(1, text)
        if b"Password" in text:
            os.write(terminal, b"secret\n")
except OSError:
    pass
PYTHON
    like((run('/usr/bin/python3', '-c', $terminal, @load))[1],
        qr/Password:.*\[ {20}\] 0 of 1 file.*Skipped 1 track/s, 'a terminal gets a prompt and a bar');

    # This module hides the installed one.
    file('without/osgeo.py', 'raise ImportError');
    my (undef, $printed) = run('env', "PYTHONPATH=$files/without", "PATH=$files/without",
        'PGPASSWORD=secret', (run(qw(sh -c), 'command -v frechet-load'))[1] =~ s/\n//r,
        @load[ 1 .. 3 ], qw(folder/deep/ride inner.shp));
    like($printed, qr/^folder.deep.ride: error: .* package gpsbabel$/m, 'GPSBabel is missing');
    like($printed, qr/^inner.shp: error: .* package python3-gdal$/m, 'GDAL is missing');
    like($printed, qr/Skipped 1 track/, 'GPX needs neither');
};

stop_cleanly($node);
done_testing();
