#!/usr/bin/perl
# install-packages on a mock Debian: it installs what is missing, and never creates, starts or
# restarts a cluster.
use strict;
use warnings;

use Cwd qw(abs_path);
use File::Basename qw(dirname);
use File::Find qw(find);
use File::Path qw(make_path);
use IPC::Run ();
use PostgreSQL::Test::Utils qw(append_to_file slurp_file);
use Test::More;

my $mocks = PostgreSQL::Test::Utils::tempdir();
for my $command (qw(sudo apt-get apt-cache dpkg-query pg_lsclusters pg_config)) {
    symlink(abs_path('test/t/lib/mock-debian'), "$mocks/$command") or die "symlink: $!";
}

my $POLICY  = 'usr/sbin/policy-rc.d';
my $TOOLS   = "g++ 12\nmake 4\nlibboost-dev 1\n";
my $HEADERS = 'postgresql-server-dev-15';
my $POSTGIS = 'postgresql-15-postgis-3 postgresql-15-postgis-3-scripts';

my %STOPPED = (installed => "${TOOLS}postgresql-15 15.18-1\n", clusters => "15 main 5432 down\n");
my %RUNNING = (%STOPPED, clusters => "15 main 5432 online\n");
my %UNAVOIDABLE = ('postgis-needs-upgrade' => '');

# The root of a new system; mock-debian describes the state.
sub debian {
    my (%changes) = @_;
    my %state = (
        installed => $TOOLS,
        available => "15.20-1\n15.18-1\n",
        clusters  => '',
        events    => '',
        %changes);
    my $root = PostgreSQL::Test::Utils::tempdir();
    make_path(map { "$root/$_" } 'state', 'etc', dirname($POLICY));
    append_to_file("$root/state/$_", $state{$_}) for keys %state;
    return $root;
}

# Each file outside the state, with its mode and its text or target.
sub files_of {
    my ($root) = @_;
    my %files;
    my $record = sub { $files{$_} = [ (lstat)[2], readlink() // slurp_file($_) ] if -l || -f };
    find({ wanted => $record, no_chdir => 1 }, "$root/etc", "$root/usr");
    return \%files;
}

my $script = 'scripts/install-packages';

# Returns whether the script succeeded, and what it printed as errors.
sub install_packages {
    my ($root) = @_;
    local @ENV{qw(PATH DPKG_ROOT PG_CONFIG)} = ("$mocks:$ENV{PATH}", $root, 'pg_config');
    my $succeeded = IPC::Run::run([ $script, qw(build server) ],
        '>', \my $output, '2>', \my $errors);
    return ($succeeded ? 'succeeds' : 'fails', $errors);
}

sub check {
    my ($name, $root, %expected) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return subtest $name => sub {
        my $files = $expected{files} // files_of($root);
        my ($result, $errors) = install_packages($root);
        is($result, $expected{result} // 'succeeds', 'exit status');
        is($errors, $expected{errors} // '',         'errors');
        is_deeply([ split /\n/, slurp_file("$root/state/events") ], $expected{events}, 'events');
        is_deeply(files_of($root), $files, "the system's files are as before");
    };
}

my $BESIDE_SERVER = "install $HEADERS=15.18-1 $POSTGIS";
my $WITH_SERVER   = "install $HEADERS postgresql-15 $POSTGIS";

check('a stopped cluster and a pending update', debian(%STOPPED), events => [$BESIDE_SERVER]);
check('a running cluster and a pending update', debian(%RUNNING), events => [$BESIDE_SERVER]);
check(
    "the server's own headers are no longer offered",
    debian(%RUNNING, available => "15.20-1\n"),
    events => ["install $HEADERS $POSTGIS"]);
check('no server', debian(), events => [$WITH_SERVER]);
check(
    'nothing is missing',
    debian(%RUNNING, installed => $RUNNING{installed} . "$HEADERS $POSTGIS " =~ s/ / 1\n/gr),
    events => []);

check(
    'a stopped cluster and an unavoidable upgrade',
    debian(%STOPPED, %UNAVOIDABLE),
    events => [ $BESIDE_SERVER, 'upgrade the server' ]);
check(
    'only a cluster of another version is running',
    debian(%STOPPED, %UNAVOIDABLE, clusters => "14 old 5433 online\n$STOPPED{clusters}"),
    events => [ $BESIDE_SERVER, 'upgrade the server' ]);
for my $status ('online', 'online,recovery') {
    check(
        "a cluster that is $status and an unavoidable upgrade",
        debian(%STOPPED, %UNAVOIDABLE, clusters => "15 idle 5433 down\n15 main 5432 $status\n"),
        result => 'fails',
        events => [],
        errors => 'These packages need an upgrade of postgresql-15, which may restart the running '
          . "cluster 15/main. When that suits you, run this, and then try again:\n"
          . "  sudo apt-get install --no-install-recommends $HEADERS=15.18-1 $POSTGIS\n");
}

{
    my $root = debian();
    local $ENV{DPKG_ROOT} = $root;
    PostgreSQL::Test::Utils::system_or_bail("$mocks/apt-get", qw(-y install postgresql-15));
    is( slurp_file("$root/state/events"),
        "install postgresql-15\ncreate a cluster\nstart the clusters\n",
        'left to itself, the mock creates and starts a cluster');
}

# An administrator's policy, which lets every service start.
my %make_policy = (
    'no policy' => sub { },
    'a policy'  => sub { append_to_file($_[0], "#!/bin/sh\nexit 0\n"); chmod 0750, $_[0] },
    'a policy that is a dangling link' => sub { symlink 'absent', $_[0] });
for my $policy (sort keys %make_policy) {
    my $system = sub {
        my $root = debian(@_);
        $make_policy{$policy}->("$root/$POLICY");
        return $root;
    };
    check($policy, $system->(), events => [$WITH_SERVER]);
    check("$policy, and $_", $system->(mishap => $_), result => 'fails', events => [$WITH_SERVER])
      for qw(fail TERM);

    my $root  = $system->(mishap => 'KILL');
    my $files = files_of($root);
    install_packages($root);
    unlink "$root/state/mishap";
    check("$policy, after a killed run", $root, files => $files, events => [ ($WITH_SERVER) x 2 ]);
}

$script = 'test/scripts/install-packages';
check('the path that release 0.1.0 documents', debian(), events => [$WITH_SERVER]);

done_testing();
