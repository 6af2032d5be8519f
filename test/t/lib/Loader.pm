# What the tests of the loader share: a database, running the command, and writing small files.
package Loader;

use strict;
use warnings;

use Cwd qw(abs_path);
use Exporter qw(import);
use File::Basename qw(basename dirname);
use File::Path qw(make_path);
use FrechetTest qw(start_cluster);
use IO::Compress::Gzip qw(gzip);
use IO::Compress::Zip ();
use IPC::Run ();
use Test::More;

our @EXPORT_OK = qw(
  start_loading query file run loads rows_of convert from_wkt
  gzipped zipped gpx kml segment track simple feature
);
our %EXPORT_TAGS = (all => \@EXPORT_OK);

my $scripts = abs_path('scripts');
my ($node, $files);

# Starts a cluster with the empty database "loaded". Returns the cluster, the directory in which
# commands run, and the environment that leads them to that database.
sub start_loading {
    $node = start_cluster('main', install =>
          "CREATE DATABASE loaded ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0");
    $files = abs_path($PostgreSQL::Test::Utils::tmp_check) . '/' . basename($0, '.pl');
    make_path($files);
    return ($node, $files, PGHOST => $node->host, PGPORT => $node->port, PGDATABASE => 'loaded',
        PGCLIENTENCODING => 'UTF8', LC_ALL => 'C.UTF-8');
}

sub query { my ($sql) = @_; return $node->safe_psql('loaded', $sql); }

# Writes a file, and returns its name.
sub file {
    my ($name, $content) = @_;
    make_path(dirname("$files/$name"));
    open my $out, '>:raw', "$files/$name" or die "$name: $!";
    print {$out} $content;
    close $out or die "$name: $!";
    return $name;
}

# The exit status, and all that was printed.
sub run {
    my (@command) = @_;
    IPC::Run::run([ 'env', '-C', $files, @command ], '>&', \my $printed);
    return ($? >> 8, $printed);
}

sub loads {
    my ($arguments, $status, $pattern, $label) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my @got = run("$scripts/load-tracks", @$arguments);
    ok($got[0] == $status && $got[1] =~ $pattern, $label) or diag("Status $got[0]:\n$got[1]");
    return $got[1];
}

sub rows_of {
    my ($name, $table) = @_;
    return query("SELECT name, ST_AsText(geog, 6) FROM @{[ $table // 'tracks' ]} "
          . "WHERE file = '$files/$name' ORDER BY id");
}

sub convert {
    my (@arguments) = @_;
    my ($status, $printed) = run('ogr2ogr', @arguments);
    die "ogr2ogr @arguments: $printed" if $status;
    return;
}

sub gzipped { my ($data) = @_; gzip(\$data, \my $packed); return $packed; }

# An archive of pairs of a name and a content.
sub zipped {
    my (@members) = @_;
    my ($zip, $packed);
    while (my ($name, $content) = splice @members, 0, 2) {
        $zip ? $zip->newStream(Name => $name) : ($zip = IO::Compress::Zip->new(\$packed, Name => $name));
        $zip->print($content);
    }
    $zip->close;
    return $packed;
}

sub gpx { my ($body) = @_; return qq{<gpx version="1.1" creator="test">$body</gpx>}; }
sub kml {
    my ($body) = @_;
    return '<kml xmlns="http://www.opengis.net/kml/2.2" '
      . qq{xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>$body</Document></kml>};
}

# A segment along the equator, from fixes of a longitude, and perhaps a time on 1 January 1970.
sub segment {
    my (@fixes) = @_;
    my $points = '';
    for (@fixes) {
        my ($lon, $time) = split;
        $points .= qq{<trkpt lat="0" lon="$lon">}
          . ($time ? "<time>1970-01-01T$time</time>" : '') . '</trkpt>';
    }
    return "<trkseg>$points</trkseg>";
}
sub track { my ($name, @segments) = @_; return "<trk><name>$name</name>@segments</trk>"; }
sub simple { my ($name) = @_; return gpx(track($name, segment(1, 2))); }

sub feature {
    my ($name, $coordinates, $more) = @_;
    return qq({"type": "Feature", @{[ $more // '' ]} "properties": {"name": "$name"},
               "geometry": {"type": "LineString", "coordinates": $coordinates}});
}

# Converts one named WKT to a file.
sub from_wkt {
    my ($target, $name, $wkt, @options) = @_;
    convert($target, file('wkt.csv', qq{WKT,Name\n"$wkt",$name\n}), @options);
    return $target;
}

1;
