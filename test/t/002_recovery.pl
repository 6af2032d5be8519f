#!/usr/bin/perl
# The indexes agree with the table on a streaming replica, and after a stop in mid-write.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture indexes_agree stop_cleanly);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;
use Workload;

my $primary = start_cluster(
    'primary',
    init => [ allows_streaming => 1 ],
    conf => [ 'max_connections = 20', 'wal_keep_size = 1GB', 'max_standby_streaming_delay = -1' ]);
$primary->backup('empty');
my $replica = PostgreSQL::Test::Cluster->new('replica');
$replica->init_from_backup($primary, 'empty', has_streaming => 1);
$replica->start;

sql($primary, fixture('tracks'));
$primary->wait_for_catchup($replica);
indexes_agree($replica, 'on the replica, after a build');

my $writers = Workload->start($primary, 500, Workload::writes());
Workload->start($replica, 6, Workload::reads())->succeeds('searches are right during replay');
$writers->succeeds('the primary takes writes');

sql($primary, 'CHECKPOINT');
my $last_id = sql($primary, 'SELECT last_value FROM tracks_id_seq');
$writers = Workload->start($primary, 100_000, Workload::writes());
$primary->poll_query_until('postgres', "SELECT max(id) > $last_id + 500 FROM tracks")
  or die 'the writers made no progress';
$primary->stop('immediate');
like($writers->finish, qr/Run was aborted/, 'the stop interrupts the writers');
$primary->start;
like(slurp_file($primary->logfile), qr/automatic recovery in progress/, 'the primary recovers');
is(sql($primary, "SELECT max(id) > $last_id + 500 FROM tracks"), 't', 'committed rows are kept');
indexes_agree($primary, 'after recovery');

Workload->start($primary, 100, Workload::writes())->succeeds('the recovered indexes take writes');
$replica->restart;    # rather than wait for it to reconnect
$primary->wait_for_catchup($replica);
my $contents = q{SELECT md5(string_agg(tracks::text, '' ORDER BY id)) FROM tracks};
is(sql($replica, $contents), sql($primary, $contents), 'the replica has the same rows');
indexes_agree($replica, 'on the replica, after writes');
stop_cleanly($primary);

$replica->promote;
Workload->start($replica, 100, Workload::writes())->succeeds('the promoted replica takes writes');
indexes_agree($replica, 'after promotion');

stop_cleanly($replica);
done_testing();
