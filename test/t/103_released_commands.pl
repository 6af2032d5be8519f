#!/usr/bin/perl
# The commands that release 0.1.0 documents under test/ still work.
use strict;
use warnings;

use File::Basename qw(dirname);
use File::Copy qw(cp);
use File::Path qw(make_path);
use PostgreSQL::Test::Utils qw(command_fails_like command_like run_command);
use Test::More;

# This copy of the checkout has no build, so with-cluster gets the files that are installed.
my $tree = PostgreSQL::Test::Utils::tempdir();
my ($libraries, $share) = split /\n/, (run_command([qw(pg_config --pkglibdir --sharedir)]))[0];
for my $file (glob "$libraries/frechet.* $share/extension/frechet[.-]*") {
    make_path(dirname("$tree$file"));
    cp($file, "$tree$file") or die "copy $file: $!";
}
local @ENV{qw(STAGE_FROM PG_CONFIG)} = ($tree, 'pg_config');

command_like(
    [   qw(test/scripts/with-cluster psql -qAt),
        -c => 'SET client_min_messages = warning',
        -f => 'test/demo/picture.sql',
        -f => 'test/demo/tracks.sql',
        -c => q{SELECT 'tracks: ' || count(*) FROM tracks}
    ],
    qr{^<svg.*</svg>.*^tracks: [1-9]}ms,
    "with-cluster draws the README's picture, and generates the demo's tracks");

command_fails_like(['test/scripts/with-cluster'], qr/usage: with-cluster/, 'a failure is passed on');

done_testing();
