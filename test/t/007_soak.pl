#!/usr/bin/perl
# A mixed load with cancels gives no wrong row. No function keeps memory, from one statement to the
# next or from call to call within one.
use strict;
use warnings;

use FrechetTest
  qw(start_cluster sql fixture searches open_session outcome indexes_agree memory_of stop_cleanly);
use Test::More;
use Workload;

my $node = start_cluster('main', conf => ['autovacuum_naptime = 1s']);
sql($node, fixture('tracks') . fixture('worst_case') . fixture('calls'));

subtest 'writes, searches and cancels' => sub {
    my $clients = Workload->start($node, 800, Workload::writes(), Workload::reads());

    # pgbench gives up on a cancelled client, so the timeouts go to a connection of their own.
    my $session = open_session($node);
    $session->query_safe('SET enable_seqscan = off');
    my %outcomes;
    for my $round (0 .. 59) {
        my $milliseconds = $round < 59 ? 1 + $round % 20 : 0;
        for my $statement (
            (map { Workload::checked_search($_, 1 + $round % 4) } searches()),
            "INSERT INTO tracks (geom) SELECT track(seed) FROM generate_series(1, 10) seed")
        {
            my $result = outcome($session,
                "BEGIN; SET LOCAL statement_timeout = $milliseconds; $statement; COMMIT; ROLLBACK");
            my @errors = $result =~ /ERROR:  (\w+)/g;
            $outcomes{$_}++ for @errors ? @errors : 'right';
        }
    }
    is_deeply([ sort keys %outcomes ], [ '57014', 'right' ], 'a statement is cancelled or right');
    $session->quit;

    $clients->succeeds('the other clients get no wrong row');
    indexes_agree($node, 'afterwards');
};

# The kernel allocates with malloc, which the server's own accounts of memory do not see.
subtest 'memory over a million calls' => sub {
    sql($node, <<'SQL');
CREATE TABLE samples AS
SELECT id, geom, geog FROM tracks WHERE frechet_is_curve(geom) AND ST_NPoints(geom) < 8
ORDER BY id LIMIT 50;
CREATE TABLE toasted AS SELECT track(53) AS a, track(53 * 21) AS b;
CREATE TABLE slow AS SELECT roundabout(300, true) AS a, roundabout(600, false) AS b;
CREATE TABLE failing AS
SELECT * FROM unnest(ARRAY[
  ST_Envelope(track(7)),
  ST_SetSRID(track(7), 3857),
  ST_Collect(track(7), track(7)),
  ST_SetPoint(track(7), 5, ST_Point('NaN', 0, 4326))]) geom;

-- Returns the number of calls and the number of errors among them.
CREATE FUNCTION many_calls(rounds integer, OUT calls bigint, OUT errors bigint)
LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
  made bigint;
  bad geometry;
  good geometry := track(7);
  every text[] := ARRAY(SELECT call FROM calls);
  refusing text[] := ARRAY(SELECT call FROM calls WHERE curves > 1);
BEGIN
  calls := 0;
  errors := 0;
  FOR round IN 1 .. rounds LOOP
    SELECT count(frechet_within(a.geom, b.geom, 0.005)) + count(a.geom <~> b.geom) +
           count(frechet_within(a.geog, b.geog, 500))
    INTO made FROM samples a, samples b WHERE a.id % 25 = round % 25;
    calls := calls + made;

    SELECT answers INTO STRICT made FROM every_call WHERE id = 1 + round % 50;
    ASSERT made = cardinality(every), 'a function gave no answer';
    calls := calls + made;

    PERFORM frechet_within(a, b, 0.01) FROM toasted;
    PERFORM FROM tracks WHERE frechet_within(geom, good, 0.0003);
    PERFORM FROM tracks ORDER BY geom <~> good LIMIT 1;

    FOR bad IN TABLE failing LOOP
      BEGIN
        PERFORM frechet_distance(a, bad) FROM toasted;
      EXCEPTION WHEN data_exception THEN
        errors := errors + 1;
      END;
      BEGIN
        PERFORM FROM tracks ORDER BY geom <~> bad LIMIT 1;
      EXCEPTION WHEN data_exception THEN
        errors := errors + 1;
      END;
    END LOOP;
    BEGIN
      EXECUTE format('SELECT %s FROM bad_arguments', refusing[1 + round % cardinality(refusing)]);
    EXCEPTION WHEN data_exception THEN
      errors := errors + 1;
    END;
    BEGIN
      -- The cancel is already waiting when the call starts.
      PERFORM frechet_within(a, b, 1.2 * pg_cancel_backend(pg_backend_pid())::int) FROM slow;
    EXCEPTION WHEN query_canceled THEN
      errors := errors + 1;
    END;
  END LOOP;
  calls := calls + errors;
END $$;
SQL
    my $session = open_session($node);
    my $pid     = $session->query_safe('SELECT pg_backend_pid()');
    $session->query_safe('SELECT many_calls(200)');
    my $before = memory_of($pid, 'RssAnon');

    my $rounds = 3000;
    my ($calls, $errors) = split /[|]/, $session->query_safe("SELECT * FROM many_calls($rounds)");
    cmp_ok($calls, '>=', 1_000_000, 'a million calls are made');
    is($errors, 10 * $rounds, 'every bad call raises an error');
    cmp_ok(memory_of($pid, 'RssAnon') - $before, '<', 512 * 1024, 'memory grows by under 512 kB');
    $session->quit;
};

# The server's accounts are exact, and the resident size covers malloc. Each statement has a new
# backend, so that a leak cannot hide in memory that an earlier one freed.
sub keeps_no_memory {
    my ($rows, $servers_share) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my ($samples, $accounted, $resident) = split /[|]/, sql($node, <<"SQL");
SET enable_seqscan = off;
WITH samples AS MATERIALIZED (
  SELECT id, accounted_bytes() AS accounted, resident_bytes() AS resident
  FROM ($rows OFFSET 0) results (id, result)
  WHERE id IN (1, 500, 3000) AND result::text IS NOT NULL)
SELECT count(DISTINCT id),
       min(accounted) FILTER (WHERE id = 3000) - max(accounted) FILTER (WHERE id = 500),
       min(resident) FILTER (WHERE id = 3000) - max(resident) FILTER (WHERE id = 500)
FROM samples
SQL
    my $allowed = 2500 * (4 + ($servers_share // 0));
    return ok($samples == 3 && $accounted < $allowed && $resident < $allowed + 64 * 1024, $rows)
      || diag("$samples of 3 samples; 2500 calls kept $accounted bytes, and $resident resident");
}

subtest 'memory within one statement' => sub {
    my @calls = split /\n/, sql($node, 'SELECT call FROM calls ORDER BY 1');
    cmp_ok(scalar @calls, '>=', 41, 'the catalog lists the functions');
    for my $call (@calls) {
        keeps_no_memory("SELECT id, $call FROM arguments");
        my $source = $call =~ / OVER / ? "LATERAL (SELECT $call)" : $call;
        keeps_no_memory("SELECT arguments.id, result FROM arguments, $source result");
    }

    # Each row scans the index again, with another query.
    for my $type (qw(geometry geography)) {
        my $search = 'SELECT id, (SELECT 1 FROM indexed %s LIMIT 1) FROM arguments';
        keeps_no_memory(sprintf $search, $_)
          for "WHERE frechet_within($type, a_$type, distance_$type)", "WHERE $type && a_$type",
          "WHERE frechet_within_closed($type, a_$type, distance_$type)";

        # The server's gistrescan() itself loses a small allocation on each ordered scan.
        keeps_no_memory(sprintf($search, "ORDER BY $type <~> a_$type"), 24);
    }
};

# Each statement keeps about 200 kB, and has a temporary file open when it ends.
subtest 'memory of clusters that fail or stop early' => sub {
    my $session = open_session($node);
    my $pid     = $session->query_safe(q{SET work_mem = '64kB'; SELECT pg_backend_pid()});
    my $round   = join '', map { "SELECT $_ OVER () FROM arguments OFFSET 400 LIMIT 1;\n" } map {
        ("frechet_cluster($_, 0)", "frechet_cluster_dbscan($_, 0, 2)")
    } 'a_geography', 'ST_SetSRID(a_geometry, id / 300)',
      'ST_Translate(a_geometry, 0, (id = 300 AND pg_cancel_backend(pg_backend_pid()))::int)';
    outcome($session, $round x 3);
    my $before = memory_of($pid, 'RssAnon');
    my $output = outcome($session, $round x 20);
    is(scalar(() = $output =~ /ERROR:  $_/g), 40, "each statement that should raises $_")
      for qw(22023 57014);
    cmp_ok(memory_of($pid, 'RssAnon') - $before, '<', 512 * 1024, 'memory grows by under 512 kB');
    is(outcome($session, 'SELECT count(*) FROM pg_ls_tmpdir()'), 0, 'no file is left');
    $session->quit;
};

stop_cleanly($node);
done_testing();
