#!/usr/bin/perl
# The indexes agree with the table during and after concurrent writes and vacuums.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture indexes_agree stop_cleanly);
use Test::More;
use Workload;

my $node = start_cluster('main', conf => ['autovacuum = off']);
sql($node, fixture('tracks'));

# Other tests use the same searches, so this keeps a new predicate from escaping any of them.
is(sql($node, <<'SQL'), '', 'every indexed predicate has a search');
SELECT oid::regprocedure FROM pg_proc
WHERE proname LIKE 'frechet\_%' AND prosupport <> 0 AND prorettype = 'boolean'::regtype
  AND NOT EXISTS (SELECT FROM pg_depend WHERE refobjid = pg_proc.oid AND classid = 'pg_rewrite'::regclass)
SQL

Workload->start($node, 400, Workload::writes(), Workload::reads())
  ->succeeds('searches are right while other clients write');
indexes_agree($node, 'after concurrent writes');

# Removing whole routes empties index pages, which vacuum unlinks and later inserts reuse.
sql($node, 'DELETE FROM tracks WHERE ST_XMin(geom) > 13.002');
like(
    ($node->psql('postgres', 'VACUUM (VERBOSE, INDEX_CLEANUP ON) tracks'))[2],
    qr/"tracks_geom": pages: \d+ in total, [1-9]\d* newly deleted/,
    'vacuum deletes index pages');
indexes_agree($node, 'after deleting pages');

my $writers = Workload->start($node, 400, Workload::writes());
sql($node, "REINDEX INDEX CONCURRENTLY $_") for qw(tracks_geom tracks_geog tracks_solid);
$writers->succeeds('clients write during a concurrent rebuild');
indexes_agree($node, 'after a concurrent rebuild');

stop_cleanly($node);
done_testing();
