#!/usr/bin/perl
# The manual's SQL works as printed, and the reference agrees with the catalog.
# lib/Reference.pm describes the form of its entries.
#
# The ```sql blocks of a page run in order, in one psql session, in a database of their own.
# - That database has the extension, unless the page creates it. If there is a file
#   lib/docs/PAGE.sql, it runs first, and makes the data that the page assumes. The examples of
#   docs/reference/ get none, so that each can be pasted as it is.
# - If the next block in the same section is ```text, it is the output that psql must print. Row
#   counts, padding and CONTEXT lines do not matter, and "..." stands for anything.
# - Times are in UTC.
# - A block that shows no output must raise no error.
# - A block directly after the line <!-- tested elsewhere --> is left to another test.
use strict;
use warnings;

use File::Basename qw(basename);
use FrechetTest qw(start_cluster sql stop_cleanly);
use Manual qw(examples new_database check_examples);
use PostgreSQL::Test::Utils qw(slurp_file);
use Reference qw(check_entries);
use Test::More;

my $node = start_cluster('main');

# The SQL of loading.md needs its shell commands, so 101_loaders.pl runs that page.
for my $page (grep { $_ ne 'docs/loading.md' } glob '*.md docs/*.md docs/*/*.md') {
    my @examples = grep { $_->{language} eq 'sql' } examples($page) or next;
    my $creates = grep { $_->{code} =~ /^CREATE EXTENSION frechet/m } @examples;
    my $fixture = 'test/t/lib/docs/' . basename($page, '.md') . '.sql';
    my $setup = ($creates ? '' : "CREATE EXTENSION frechet CASCADE;\n")
      . (-e $fixture && $page !~ m{^docs/reference/} ? slurp_file($fixture) : '');
    check_examples($node, new_database($node, $setup), @examples);
}

check_entries($node);

my $reference = join '', map { slurp_file($_) } glob 'docs/reference.md docs/reference/*.md';
my @quoted = $reference =~ s/^```.*?^```$//gmsr =~ /`([^`]+)`/g;

# The names of all objects, including the internal ones, which have no entries.
my @objects = split /\n/, sql($node, <<'SQL');
WITH members AS (
  SELECT classid, objid FROM pg_depend
  WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'frechet'))
SELECT proname::text FROM members JOIN pg_proc p ON classid = p.tableoid AND objid = p.oid
UNION SELECT oprname FROM members JOIN pg_operator o ON classid = o.tableoid AND objid = o.oid
UNION SELECT unnest(ARRAY[typname, attname])
      FROM members JOIN pg_type t ON classid = t.tableoid AND objid = t.oid
                   JOIN pg_attribute ON attrelid = typrelid
UNION SELECT (pg_identify_object_as_address(classid, objid, 0)).object_names[3] FROM members
      WHERE classid::regclass::text NOT IN ('pg_proc', 'pg_operator', 'pg_type')
ORDER BY 1
SQL
cmp_ok(scalar @objects, '>', 40, 'the extension has objects');

# In the name of an internal object, * stands for anything.
sub names {
    my ($text, $object) = @_;
    my $pattern = quotemeta($text) =~ s/\\[*]/\\w+/gr;
    return $object =~ /^$pattern$/;
}

my @unlisted = grep {
    my $object = $_;
    !grep { names($_, $object) } @quoted
} @objects;
is("@unlisted", '', 'the reference lists every object');

my @unknown = grep {
    my $name = $_;
    !grep { names($name, $_) } @objects
} map { /\b(\w*frechet_[\w*]+)/g } @quoted;
is("@unknown", '', 'the reference lists nothing else');

stop_cleanly($node);
done_testing();
