# Compares the entries of docs/reference/ with the catalog. An entry has these parts, in this order:
#
#   ## frechet_name              An operator's name is in backticks.
#   One sentence of purpose.     docs/reference.md lists the entry, with the same sentence.
#   A plain code block           The signatures, as signatures.sql prints them, wrapped at will.
#   | argument | meaning |       With a column "default" in the middle, if any argument has one.
#   | column | meaning |         Only if the result has columns.
#   - **Uses an index:** ...
#   - **Added in:** X.Y.Z
#   - **See also:** links
#   ### Example                  An sql block, on geography if the function takes it, and its output.
#   ### Details
#
# A failure prints what was expected, so a new entry's signatures can be copied from there.
package Reference;

use strict;
use warnings;

use Exporter qw(import);
use FrechetTest qw(sql);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;
use version ();

our @EXPORT_OK = qw(check_entries);

# The signatures and result columns of each public function and operator, by name.
sub catalog {
    my ($node) = @_;
    my %catalog;
    for my $row (split /\n/, sql($node, slurp_file('test/t/lib/signatures.sql'))) {
        my ($name, $signature, $columns) = split /[|]/, $row, -1;
        push @{ $catalog{$name}{signatures} }, $signature;
        $catalog{$name}{columns} = $columns;
    }

    # The conventions describe the overloads on text once, as copies of those on geometry.
    for my $object (values %catalog) {
        my @all = @{ $object->{signatures} };
        my %implied = map { s/ geometry\b(?=.* RETURNS)/ text/gr => 1 } grep { /geometry.* RETURNS/ } @all;
        $object->{signatures} = [ grep { !$implied{$_} } @all ];
    }
    return %catalog;
}

# The first release whose script creates the object, or else the next release.
sub added_in {
    my ($name) = @_;
    my @releases = sort { version->parse("v$a") <=> version->parse("v$b") }
      map { /^sql\/frechet--([\d.]+)[.]sql$/ } glob 'sql/frechet--*.sql';
    my ($first) = grep { slurp_file("sql/frechet--$_.sql") =~ /^CREATE \w+ \Q$name\E ?[(]/m } @releases;
    return $first // (slurp_file('frechet.control') =~ /default_version = '(.+)'/)[0];
}

# The names in the entry's first table with this title, each followed by its default if it has one.
sub described {
    my ($entry, $title) = @_;
    my ($rows) = $entry =~ /^[|] $title [|].*\n[-|]+\n((?:[|].*\n)+)/m or return '';
    my @described;
    for my $row (split /\n/, $rows) {
        my ($names, @cells) = $row =~ /[|] *([^|]*?) *(?=[|])/g;
        next if !pop @cells;
        push @described, map { length $cells[0] ? "$_=$cells[0]" : $_ } $names =~ /`(\w+)`/g;
    }
    return "@described";
}

# The arguments of a signature, in the form of described().
sub arguments {
    my ($signature) = @_;
    my @arguments = $signature =~ s/ RETURNS .*//r =~ /(?:[(]|, )(\w+ [^,)]+)/g;
    return join ' ', map { s/ \S+//r =~ s/ DEFAULT /=/r } @arguments;
}

sub check_entry {
    my ($name, $page, $entry, $object) = @_;
    my @signatures = @{ $object->{signatures} };
    my ($summary) = split /^### /m, $entry;

    my ($purpose) = $summary =~ /\A\n([A-Z](?:[^.\n]|[.]\w|\n(?!\n))+[.])\n\n/;
    ok($purpose, "$name opens with one sentence of purpose");
    my $link = ($page =~ s{^docs/}{}r) . ($name =~ /^\w/ ? "#$name" : '');
    my $row = "| [`$name`]($link) | " . ($purpose // '') =~ tr/\n/ /r . ' |';
    ok(index(slurp_file('docs/reference.md'), $row) >= 0, "$name is in the overview")
      or diag("Expected: $row");

    my ($block) = $summary =~ /^```\n(.*?)^```$/ms;
    my @shown = split /\n/, ($block // '') =~ s/\n +/ /gr;
    is(join("\n", sort @shown), join("\n", sort @signatures), "$name has the catalog's signatures");
    is(described($summary, 'argument'), arguments($signatures[0]), "$name describes its arguments");
    is(described($summary, 'column'), $object->{columns}, "$name describes its columns");

    ok($summary =~ /^- [*]{2}Uses an index:[*]{2} \w/m, "$name says whether it uses an index");
    is(($summary =~ /^- [*]{2}Added in:[*]{2} (.*)/m)[0] // '', added_in($name), "$name gives its release");
    ok($summary =~ /^- [*]{2}See also:[*]{2} \[/m, "$name links to related functions");

    my ($example) = $entry =~ /^### Example\n[^#]*?^```sql\n([^`]+)```\n\n```text\n/m;
    my $type = "@signatures" =~ /geography/ ? 'geography' : 'geometry';
    ok($example && $example =~ /\Q$name\E[( ]/ && $example =~ /$type/,
        "$name has an example on $type, with its output");
    ok($entry =~ /^### Details\n\n[^#\s]/m, "$name has details");
    return;
}

# Tests that each public function and operator has one complete entry, and that there is no other.
sub check_entries {
    my ($node) = @_;
    my %catalog = catalog($node);
    my %entries;
    for my $page (glob 'docs/reference/*.md') {
        my $text = slurp_file($page);
        ok($text =~ /^!\[.+\]\(.+[.]svg\)/m, "$page has a picture");
        for my $section (split /^## /m, $text) {
            my ($name, $entry) = $section =~ /\A(?|(frechet_\w+)|`(\S+)`)\n(.*)/s or next;
            $entries{$name}++;
            ok($catalog{$name}, "$name is in the catalog") or next;
            check_entry($name, $page, $entry, $catalog{$name});
        }
    }
    is($entries{$_} // 0, 1, "$_ has one entry") for sort keys %catalog;
    return;
}

1;
