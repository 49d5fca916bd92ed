# Encrypts or authenticates each JSON request on standard input with CryptX, following the mapping in docs/reference/perl.md.
use strict;
use warnings;
use Crypt::AuthEnc::CCM 'ccm_encrypt_authenticate';
use Crypt::AuthEnc::ChaCha20Poly1305 'chacha20poly1305_encrypt_authenticate';
use Crypt::AuthEnc::EAX 'eax_encrypt_authenticate';
use Crypt::AuthEnc::GCM 'gcm_encrypt_authenticate';
use Crypt::AuthEnc::OCB 'ocb_encrypt_authenticate';
use Crypt::Mac::OMAC;
use Crypt::Mac::Poly1305;
use Crypt::Mode::CBC;
use Crypt::Mode::CFB;
use Crypt::Mode::CTR;
use Crypt::Mode::ECB;
use Crypt::Mode::OFB;
use Crypt::Stream::ChaCha;
use Crypt::Stream::Rabbit;
use Crypt::Stream::RC4;
use Crypt::Stream::Salsa20;
use JSON::PP 'decode_json';

my %paddings = (none => 0, pkcs7 => 1, iso7816 => 2, x923 => 3, zero => 4, 'zero-always' => 5);

sub stream_of {
  my ($cipher, $key, $iv) = @_;
  return Crypt::Stream::RC4->new($key) if $cipher eq 'RC4';
  return length($iv) ? Crypt::Stream::Rabbit->new($key, $iv) : Crypt::Stream::Rabbit->new($key) if $cipher eq 'Rabbit';
  return Crypt::Stream::Salsa20->new($key, $iv) if $cipher eq 'Salsa20';
  return Crypt::Stream::ChaCha->new($key, $iv) if length($iv) < 16;
  return Crypt::Stream::ChaCha->new($key, "" . substr($iv, 4), unpack 'V', $iv);
}

sub encrypt {
  my ($spec, $key, $iv, $aad, $data) = @_;
  my ($cipher, $mode, $counter, $tag_length) = @$spec{qw(cipher mode counter tagLength)};
  my $rounds = $spec->{rounds} // 0;
  my $padding = $paddings{ $spec->{padding} // 'pkcs7' };

  return ($cipher ? Crypt::Mac::OMAC->new($cipher, $key) : Crypt::Mac::Poly1305->new($key))->add($data)->mac
    if $spec->{mac};
  return stream_of($cipher, $key, $iv)->crypt($data) if ($mode // 'STREAM') eq 'STREAM';
  return join '', chacha20poly1305_encrypt_authenticate($key, $iv, $aad, $data) if $mode eq 'Poly1305';
  return Crypt::Mode::ECB->new($cipher, $padding, $rounds)->encrypt($data, $key) if $mode eq 'ECB';
  return Crypt::Mode::CBC->new($cipher, $padding, $rounds)->encrypt($data, $key, $iv) if $mode eq 'CBC';
  return "Crypt::Mode::$mode"->new($cipher, $rounds)->encrypt($data, $key, $iv) if $mode =~ /^[CO]FB$/;
  if ($mode eq 'CTR') {
    my $counting = ($counter->{endian} eq 'big' ? 1 : 0) + ($counter->{preIncrement} ? 2 : 0);
    return Crypt::Mode::CTR->new($cipher, $counting, $counter->{width}, $rounds)->encrypt($data, $key, $iv);
  }
  my ($ciphertext, $tag) =
      $mode eq 'GCM' ? gcm_encrypt_authenticate($cipher, $key, $iv, $aad, $data)
    : $mode eq 'EAX' ? eax_encrypt_authenticate($cipher, $key, $iv, $aad, $data)
    : $mode eq 'CCM' ? ccm_encrypt_authenticate($cipher, $key, $iv, $aad, $tag_length, $data)
    : $mode eq 'OCB' ? ocb_encrypt_authenticate($cipher, $key, $iv, $aad, $tag_length, $data)
    :                  die "no mode $mode";
  return $ciphertext . substr $tag, 0, $tag_length;
}

while (my $line = <STDIN>) {
  my $request = decode_json($line);
  my @bytes = map { pack 'H*', $request->{$_} // '' } qw(key iv aad plaintext);
  print eval { unpack 'H*', encrypt($request->{spec}, @bytes) } // '!' . $@ =~ tr/\n/ /r, "\n";
}
