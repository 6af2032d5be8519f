# Concurrent pgbench clients on the tables of tracks.sql.
package Workload;

use strict;
use warnings;

use FrechetTest qw(searches);
use IPC::Run ();
use PostgreSQL::Test::Utils qw(append_to_file);
use Test::More;

my $SEED = "\\set seed random(1, 1000000)\n";
my $ROW  = "\\set id random(1, 2500)\n";

# Each script has a weight and a text.
sub writes {
    return (
        [ 40, $SEED . 'INSERT INTO tracks (geom) VALUES (track(:seed))' ],
        [ 40, $SEED . $ROW . 'UPDATE tracks SET geom = track(:seed) WHERE id = :id' ],
        [ 30, $ROW . 'DELETE FROM tracks WHERE id = :id' ],
        [ 10, $SEED . "BEGIN;\nINSERT INTO tracks (geom) VALUES (track(:seed));\nROLLBACK" ],
        [ 2,  'VACUUM (INDEX_CLEANUP ON, SKIP_LOCKED) tracks' ]);
}

# Compares a search with a scan under one snapshot. A wrong answer divides by zero.
sub checked_search {
    my ($search, $query) = @_;
    return "SELECT 1 / (found.answer = expected.answer)::int
            FROM $search found, ${search}_expected expected
            WHERE found.query = $query AND expected.query = $query";
}

sub reads {
    return map { [ 1, "\\set query random(1, 4)\n" . checked_search($_, ':query') ] } searches();
}

# Starts four clients, each of which runs that many of the scripts.
sub start {
    my ($class, $node, $transactions, @scripts) = @_;
    my $directory = PostgreSQL::Test::Utils::tempdir();
    my @command   = (
        qw(pgbench --no-vacuum --client=4 --random-seed=1 --protocol=prepared),
        "--transactions=$transactions");
    for my $number (0 .. $#scripts) {
        my ($weight, $text) = @{ $scripts[$number] };
        append_to_file("$directory/$number.sql", "$text;\n");
        push @command, "--file=$directory/$number.sql\@$weight";
    }
    my $self = bless { output => '', total => 4 * $transactions }, $class;
    $self->{run} = IPC::Run::start(
        [ @command, $node->connstr('postgres') . " options='-c enable_seqscan=off'" ],
        '>&', \$self->{output}, IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default));
    return $self;
}

# Waits for the clients, and returns what pgbench printed.
sub finish {
    my ($self) = @_;
    $self->{run}->finish;
    return $self->{output};
}

sub succeeds {
    my ($self, $name) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return like($self->finish, qr{actually processed: $self->{total}/$self->{total}$}m, $name);
}

1;
