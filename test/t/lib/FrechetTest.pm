# Clusters, sessions and checks that the TAP tests share.
package FrechetTest;

use strict;
use warnings;

use Exporter qw(import);
use File::Basename qw(dirname);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

our @EXPORT_OK = qw(
  start_cluster sql fixture searches open_session outcome
  indexes_agree memory_of stop_cleanly
);

# Starts a cluster with the extension. Options: init, more arguments for init(); conf, more
# settings; install, SQL to run instead of CREATE EXTENSION; prefix, another PostgreSQL to run.
sub start_cluster {
    my ($name, %options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name, install_path => $options{prefix});

    # pg_upgrade needs the same checksum setting on both sides, and 18 changed the default.
    $node->init(extra => [qw(--encoding=UTF8 --no-locale --data-checksums)], @{ $options{init} // [] });
    $node->append_conf('postgresql.conf', $_)
      for 'jit = off', 'log_statement = none', 'shared_buffers = 64MB', @{ $options{conf} // [] };
    $node->start;
    sql($node, $options{install} // 'CREATE EXTENSION frechet CASCADE');
    return $node;
}

# Returns the output of statements, and dies if one fails.
sub sql {
    my ($node, $statements, @psql_options) = @_;
    return $node->safe_psql(
        'postgres', $statements,
        timeout      => $PostgreSQL::Test::Utils::timeout_default,
        extra_params => \@psql_options);
}

# The text of an SQL file in this directory.
sub fixture {
    my ($name) = @_;
    return slurp_file(dirname(__FILE__) . "/$name.sql");
}

# The views of tracks.sql that search through an index.
sub searches {
    my @kinds = qw(within undirected contains closed shares similar nearest);
    return 'tracks_solid_3d', map { ("tracks_geom_$_", "tracks_geog_$_") } @kinds;
}

# A connection that outlives errors.
sub open_session {
    my ($node, @psql_options) = @_;
    my $session = $node->background_psql(
        'postgres',
        on_error_stop => 0,
        extra_params  => [ '--set=VERBOSITY=verbose', @psql_options ]);
    $session->set_query_timer_restart;
    return $session;
}

# The output of statements, followed by their errors, each as "ERROR:  SQLSTATE: message".
sub outcome {
    my ($session, $statements) = @_;
    my $output = $session->query($statements);
    my $errors = $session->{stderr} =~ s/^psql:<stdin>:\d+: //gmr;
    $session->{stderr} = '';
    return $output . $errors;
}

# Checks that every search uses its index, finds rows, and finds the same as a scan of the table.
sub indexes_agree {
    my ($node, $when, @psql_options) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my $session = open_session($node, @psql_options);
    $session->query_safe('SET enable_seqscan = off');
    for my $search (searches()) {
        my $index = $search =~ s/_[^_]+$//r;
        subtest "$when: $search" => sub {
            like($session->query_safe("EXPLAIN TABLE public.$search"),
                qr/Index Scan (?:using|on) $index /, 'uses the index');
            my $found = $session->query_safe("TABLE public.$search ORDER BY query");
            like($found, qr/[{]\d/, 'finds rows');
            is($found, $session->query_safe("TABLE public.${search}_expected ORDER BY query"),
                'agrees with the table');
        };
    }
    $session->quit;
    return;
}

# A field of a process's /proc/PID/status, in bytes.
sub memory_of {
    my ($pid, $field) = @_;
    my ($kilobytes) = slurp_file("/proc/$pid/status") =~ /^$field:\s*(\d+) kB$/m
      or die "process $pid has no $field";
    return 1024 * $kilobytes;
}

# Stops a cluster, and checks that none of its processes crashed or reported a leak.
sub stop_cleanly {
    my ($node) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    $node->stop;
    my $trouble = qr/terminated by signal|PANIC|TRAP:|WARNING:.*(?:leak|not closed)/;
    my @lines = grep { /$trouble/ } split /\n/, slurp_file($node->logfile);
    is(join("\n", @lines), '', $node->name . ' logged no crash or leak');
    return;
}

1;
