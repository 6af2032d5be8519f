#!/usr/bin/perl
# The postgres_fdw recipe of docs/scaling.md, on a coordinator and two shards.
use strict;
use warnings;

use FrechetTest qw(start_cluster sql fixture open_session outcome stop_cleanly);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

# The section's SQL blocks, by the comment on their first line.
my ($section) = slurp_file('docs/scaling.md') =~ /^## With postgres_fdw\n(.*?)^## /ms;
my %recipe = $section =~ /^```sql\n-- ([^\n]+)\n(.*?)^```$/gms;
is_deeply([ sort keys %recipe ], [ 'On each shard', 'On the coordinator', 'Searches' ],
    'the page has the expected blocks');

my @explain_all = ('shared_preload_libraries = auto_explain', 'auto_explain.log_min_duration = 0');
my @shards =
  map { start_cluster("shard$_", install => $recipe{'On each shard'}, conf => \@explain_all) } 1, 2;
my $coordinator = start_cluster('coordinator', install => 'CREATE SCHEMA single');
sql($coordinator,
    $recipe{'On the coordinator'},
    '--set=shard_database=postgres',
    '--set=shard_user=' . sql($shards[0], 'SELECT current_user'),
    '--set=shard_password=unused',
    map { ('--set=' . $_->name . '_host=' . $_->host, '--set=' . $_->name . '_port=' . $_->port) }
      @shards);

# The same rows on one server, in the schema "single".
my $on_one_server = 'SET search_path = single, public;';
sql($coordinator, $on_one_server . fixture('tracks') . <<'SQL');
INSERT INTO tracks (geom) SELECT track(seed) FROM generate_series(1501, 6000) seed;
INSERT INTO public.tracks TABLE single.tracks;
SQL
sql($_, 'ANALYZE tracks') for $coordinator, @shards;
cmp_ok(sql($_, 'SELECT count(*) FROM tracks'), '>', 2500, $_->name . ' has its share') for @shards;

my $route = '--set=route=' . sql($coordinator, 'SELECT ST_AsEWKT(single.track(7))');

# With $setup, the search is prepared and takes the route as a parameter.
sub check_search {
    my ($search, $setup) = @_;
    my ($column) = $search =~ /\b(geo[mg])\b/;
    my $pushed = $search =~ /ORDER BY id/ ? qr/WHERE .*frechet_/ : qr/ORDER BY .*<~~?>/;
    my $statement =
      $setup ? "$setup PREPARE search AS $search %s EXECUTE search(:'route')" : "%s $search";
    return subtest $search => sub {
        my $plan = sql($coordinator, sprintf($statement, 'EXPLAIN VERBOSE'), $route);
        is(scalar(() = $plan =~ /Remote SQL: .*$pushed/g), 2, 'is pushed down') or diag $plan;

        my %log_size = map { $_->name => -s $_->logfile } @shards;
        my $query    = sprintf $statement, '';
        my $found    = sql($coordinator, $query, $route);
        like($found, qr/^\d+\n\d+/, 'finds rows');
        is($found, sql($coordinator, $on_one_server . $query, $route), 'agrees with one server');
        like(
            slurp_file($_->logfile, $log_size{ $_->name }),
            qr/Index Scan \w+ tracks_${column}_idx/,
            $_->name . ' uses its index') for @shards;
    };
}

my @searches = split /\n/, $recipe{Searches};
check_search($_)
  for @searches,
  q{SELECT id FROM tracks ORDER BY frechet_distance(geom, :'route') LIMIT 250;},
  q{SELECT id FROM tracks ORDER BY geom <~~> :'route' LIMIT 10;},
  q{SELECT id FROM tracks WHERE frechet_within_undirected(geom, :'route', 0.001) ORDER BY id;};
check_search(s/:'route'/\$1/r, 'SET plan_cache_mode = force_generic_plan;') for @searches;

like(
    sql($coordinator,
        "BEGIN; ALTER SERVER shard1 OPTIONS (DROP extensions); EXPLAIN $searches[0] ROLLBACK",
        $route),
    qr/Foreign Scan on tracks_1 .*\n\s+Filter: frechet_within/,
    'without the option "extensions", the coordinator filters');

# The session's first search leaves a connection to each shard open.
my $session = open_session($coordinator, $route);
my @answers = map { $session->query_safe($_) } @searches;
stop_cleanly($shards[1]);
like(outcome($session, $_), qr/\AERROR:  08\d+: /, 'a stopped shard gives an error and no rows')
  for @searches;
$shards[1]->start;
is_deeply([ map { outcome($session, $_) } @searches ], \@answers, 'and answers once it is back');
$session->quit;

stop_cleanly($_) for $coordinator, @shards;
done_testing();
