# CIPHER KEY_SIZE DATA_SIZE: prints CryptX's median nanoseconds to encrypt that much, or nothing if it lacks the cipher.
use strict;
use warnings;
use Crypt::Mode::ECB;
use Crypt::Stream::RC4;
use Time::HiRes 'time';

my ($cipher, $key_size, $data_size) = @ARGV;
my ($key, $data) = map { pack 'C*', map { rand 256 } 1 .. $_ } $key_size, $data_size;
my $encrypt = $cipher eq 'RC4'
  ? sub { Crypt::Stream::RC4->new($key)->crypt($data) }
  : sub { Crypt::Mode::ECB->new($cipher, 0)->encrypt($data, $key) };
exit unless eval { $encrypt->() };

my @times;
for (my $end = time + 0.2; time < $end;) {
  my $start = time;
  $encrypt->();
  push @times, time - $start;
}
print 1e9 * (sort { $a <=> $b } @times)[ @times / 2 ];
