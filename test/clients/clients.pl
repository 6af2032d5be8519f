#!/usr/bin/perl
# Each program of docs/clients.md gets the right rows, and the server's own log shows that it got
# them through the Fréchet index, with custom plans and with generic ones. 100_docs.pl runs the SQL.
# The programs that bind a curve then pass it to other functions, in place of their search.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture stop_cleanly);
use IPC::Run ();
use Manual qw(examples);
use PostgreSQL::Test::Utils qw(append_to_file slurp_file);
use Test::More;

my $directory = PostgreSQL::Test::Utils::tempdir;

# Returns what the command prints. Its errors are shown only if it fails.
sub output_of {
    my @command = @_;
    my ($printed, $errors);
    IPC::Run::run(
        \@command, '<', \undef, '>', \$printed, '2>', \$errors,
        init => sub { chdir $directory or die "chdir: $!" },
        IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default)
    ) or die "@command failed:\n$errors";
    return $printed;
}

# Debian's node-pg cannot be installed beside another vendor's Node.js, so it is only unpacked.
output_of(qw(apt-get -qq download node-pg node-split2 node-xtend));
output_of('dpkg', '-x', $_, '.') for glob "$directory/*.deb";

# JDBC has no Unix sockets. Any local user can reach a port, so it takes a password.
my $node = start_cluster(
    'main',
    conf => [
        q{listen_addresses = '127.0.0.1'},
        q{session_preload_libraries = 'auto_explain'},
        'auto_explain.log_min_duration = 0'
    ]);
my $password = sql($node, 'SELECT gen_random_uuid()');
sql($node, fixture('docs/clients') . <<"SQL");
CREATE ROLE reader LOGIN PASSWORD '$password';
GRANT SELECT ON tracks TO reader;
SQL
unlink $node->data_dir . '/pg_hba.conf';
$node->append_conf('pg_hba.conf', "local all all trust\nhost all reader 127.0.0.1/32 scram-sha-256");
$node->restart;
my $url = 'jdbc:postgresql://127.0.0.1:' . $node->port . "/postgres?user=reader&password=$password";

my %environment = (
    PGHOST          => $node->host,
    PGPORT          => $node->port,
    PGUSER          => 'reader',
    PGDATABASE      => 'postgres',
    NODE_PATH       => "$directory/usr/share/nodejs",
    QT_QPA_PLATFORM => 'offscreen');

# The fixture's lanes come in pairs, 33.4 m apart. `prepares` tells that the driver sends parameters
# apart from the query, so that there can be a generic plan.
my %range = (rows => '1,2,3,4', plan => qr/Index Cond: \(geog \@~ /);
my %clients = (
    'psycopg'                     => { %range, prepares => 1 },
    'SQLAlchemy with GeoAlchemy2' => { rows => '1 0,2 0,3 33', plan => qr/Order By: \(geog <~> / },
    'node-postgres'               => { %range, prepares => 1 },
    'JDBC'                        => { %range, prepares => 1 },
    'QGIS'                        => {
        %range,
        rows   => '1 0 52.5200,2 0 52.5200,3 33 52.5203,4 33 52.5203',
        before => <<'BEFORE', after => <<'AFTER' });
from qgis.core import QgsApplication, QgsRectangle
application = QgsApplication([], False)
application.initQgis()
BEFORE
assert layer.isValid() and layer.crs().postgisSrid() == 4326
for feature in layer.getFeatures(QgsRectangle(13, 52, 14, 54)):
    print(feature["id"], round(feature["metres"]), f"{feature.geometry().vertexAt(0).y():.4f}")
application.exitQgis()
AFTER

my %commands = (
    python => sub { ('/usr/bin/python3', @_) },
    js     => sub { ('node', @_) },
    java   => sub { (qw(java -cp /usr/share/java/postgresql.jar), @_, $url) });

# CURVE is the programs' line, which runs 679 m east, and DISTANCE is their 50 m.
my $timed = 'ST_AddMeasure(CURVE::geometry, 0, 100)::geography';
my $ride  = '$$LINESTRING M(13.39 52.52 0, 13.42 52.52 300)$$::geography';
my $half  = '1 + 25.0 / DISTANCE';
my @calls = (
    [ 100,   "end_time - start_time FROM frechet_timed_passes($ride, CURVE, DISTANCE)" ],
    [ 339,   'along FROM frechet_locate(CURVE, $$POINT(13.405 52.5201)$$::geography, DISTANCE)' ],
    [ 339,   "frechet_length_at(CURVE, $half)" ],
    [ 339,   "ST_Length(frechet_substring(CURVE, 1, $half))" ],
    [ 13405, "1000 * ST_X(frechet_point_at(CURVE, $half)::geometry)" ],
    [ 679,   "ST_Length(frechet_clean($timed, DISTANCE))" ],
    [ 679,   "ST_Length(frechet_simplify($timed, DISTANCE, 1))" ],
    [ 100,   "end_time FROM frechet_split($timed, DISTANCE, 600)" ],
    [ 679,   'ST_Length(geom) FROM frechet_network(ARRAY[CURVE], DISTANCE)' ],
    [ 679,   'max(along) FROM frechet_snap($$SELECT id, geog AS geom FROM tracks WHERE id = 1$$, CURVE, DISTANCE)' ]);

sub run_program {
    my ($language, @code) = @_;
    my $file = "$directory/example.$language";
    unlink $file;
    append_to_file($file, join '', grep { defined } @code);
    local @ENV{ keys %environment } = values %environment;
    return split /\n/, output_of($commands{$language}->($file));
}

sub check_calls {
    my ($example) = @_;
    my ($before, $curve, $distance, $after) =
      $example->{code} =~ /\A(.*)SELECT id FROM tracks WHERE frechet_within\(geog, (.*?), (\S+?)\)(.*)\z/s
      or die "$example->{section} has no search to replace";
    for (@calls) {
        my ($expected, $call) = @$_;
        my $query = "SELECT round(value)::integer AS id FROM (SELECT $call) result (value)";
        $query =~ s/CURVE/$curve/;
        $query =~ s/DISTANCE/$distance/;
        is_deeply([ run_program($example->{language}, $before, $query, $after) ],
            [$expected], "$example->{section} calls " . ($call =~ /(frechet_\w+)/)[0]);
    }
    return;
}

my @examples = examples('docs/clients.md', keys %commands);
is_deeply([ sort map { $_->{section} } @examples ], [ sort keys %clients ], 'each client has one program');

for my $example (@examples) {
    my ($name, $language) = @$example{qw(section language)};
    my $client = $clients{$name};
    for my $kind ('custom', $client->{prepares} ? 'generic' : ()) {
        sql($node, "ALTER ROLE reader SET plan_cache_mode = force_${kind}_plan");
        my $offset = -s $node->logfile;
        my @rows = run_program($language, $client->{before}, $example->{code}, $client->{after});
        my $plans = slurp_file($node->logfile, $offset);
        is(join(',', sort @rows), $client->{rows}, "$name gets its rows with a $kind plan");
        like($plans, $client->{plan}, "$name uses the index");
        unlike($plans, qr/Seq Scan on tracks/, "$name never reads the whole table");
        like($plans, qr/Index Cond: .*\$2/, "$name had a generic plan") if $kind eq 'generic';
    }
    check_calls($example) if $client->{prepares};
}

stop_cleanly($node);
done_testing();
