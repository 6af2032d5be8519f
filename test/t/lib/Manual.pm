# Reads the examples of a page of the manual, and runs them. 100_docs.pl describes the convention.
package Manual;

use strict;
use warnings;

use Exporter qw(import);
use IPC::Run ();
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

our @EXPORT_OK = qw(examples new_database check_examples);

# A page's blocks in the given languages, or else in sql and sh: their language, code, place,
# section, and the output shown.
sub examples {
    my ($path, @languages) = @_;
    my %wanted = map { $_ => 1 } @languages ? @languages : qw(sql sh);
    my $page = slurp_file($path);
    my (@examples, $latest, $section);
    my $block = qr/^(?<marker><!-- tested elsewhere -->\n)?```(?<language>\w*)\n(?<code>.*?)^```$/ms;
    while ($page =~ /^[#]+ (?<heading>[^\n]+)|$block/gm) {
        my %found = %+;
        my $line = 1 + (substr($page, 0, $-[0]) =~ tr/\n//);
        $section = $found{heading} // $section;
        my $language = $found{language} // '';
        $latest->{shown} = $found{code} if $latest && $language eq 'text';
        undef $latest;
        next if $found{marker} || !$wanted{$language};
        push @examples, $latest = { %found, place => "$path:$line", section => $section };
    }
    return @examples;
}

# Creates a database, runs the SQL in it, and returns its name.
sub new_database {
    my ($node, $setup) = @_;
    my $name = 'page_' . $node->safe_psql('postgres', 'SELECT count(*) FROM pg_database');
    $node->safe_psql('postgres', "CREATE DATABASE $name");
    $node->safe_psql($name, $setup);
    return $name;
}

# Output without its row counts, blank lines and padding, and with rules of one length.
sub essentials {
    my ($output) = @_;
    my @lines = grep { /\S/ && !/^\(\d+ rows?\)$/ } split /\n/, $output;
    for (@lines) {
        s/^psql:<stdin>:\d+: //;
        s/^\s+|\s+$//g;
        s/\s+/ /g;
        s/^[-+]+$/---/;
    }
    return join "\n", @lines;
}

# Runs SQL examples in one psql session, with a test for each.
sub check_examples {
    my ($node, $database, @examples) = @_;
    my $separator = '-- end of the example --';
    my $script = join '', map { "$_->{code}\\echo $separator\n" } @examples;
    local $ENV{PGTZ} = 'UTC';
    my $printed;
    IPC::Run::run(
        [ 'psql', '-Xq', '-v', 'SHOW_CONTEXT=never', '-d', $node->connstr($database), '-f', '-' ],
        '<', \$script, '>&', \$printed,
        init => sub { chdir $PostgreSQL::Test::Utils::tmp_check or die "chdir: $!" },
        IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default));

    my @outputs = split /^\Q$separator\E\n/m, $printed, -1;
    pop @outputs;
    for my $example (@examples) {
        my $output = @outputs ? essentials(shift @outputs) : 'ERROR: the example did not finish';
        if (defined $example->{shown}) {
            my $pattern = join '(?s:.*?)', map { quotemeta } split /\s*(?:[.]{3}|\xe2\x80\xa6)\s*/,
              essentials($example->{shown}), -1;
            my $failed = $output =~ /^ERROR:/m && $example->{shown} !~ /^ERROR:/m;
            ok(!$failed && $output =~ /\A$pattern\z/, "$example->{place} prints what the page shows")
              or diag("It printed:\n$output\nThe page shows:\n$example->{shown}");
        }
        else {
            unlike($output, qr/^(?:ERROR|FATAL|WARNING|error):/m, "$example->{place} runs");
        }
    }
    return;
}

1;
