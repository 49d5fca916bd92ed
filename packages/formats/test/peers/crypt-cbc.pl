# Perl's side of live.test.ts.
use strict;
use Crypt::CBC;
use JSON::PP;

my %argument = (chainMode => 'chain_mode', keySize => 'keysize', iterations => 'iter');
while (<STDIN>) {
  chomp;
  my ($json, @fields) = split /\t/, $_, -1;
  my ($password, $plaintext, $message) = map { pack 'H*', $_ } @fields;
  my %recipe = %{ decode_json $json };
  $recipe{$_} = pack 'H*', $recipe{$_} for grep { exists $recipe{$_} } qw(iv salt);
  delete $recipe{format};
  my @options = (-pass => $password, -nodeprecate => 1, map { ('-' . ($argument{$_} // $_), $recipe{$_}) } keys %recipe);
  # Crypt::CBC 3.04 cannot read even its own RandomIV header, so it is handed the IV from there.
  my @header = $message =~ s/\ARandomIV(.{8})//s ? (-header => 'none', -pbkdf => 'randomiv', -iv => "$1") : ();
  my $opened = Crypt::CBC->new(@options, @header)->decrypt($message);
  # Crypt::CBC leaves in place the zeros that it fills a CFB block with.
  $opened =~ s/\0+\z// if $recipe{chainMode} eq 'cfb';
  print unpack('H*', Crypt::CBC->new(@options)->encrypt($plaintext)), "\t", unpack('H*', $opened), "\n";
}
