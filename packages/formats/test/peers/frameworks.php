<?php
// Laravel's and openssl_encrypt's side of frameworks-live.slow.test.ts.
error_reporting(E_ERROR);
require '/usr/share/php/Illuminate/Encryption/autoload.php';
require '/usr/share/php/Illuminate/Cookie/autoload.php';

use Illuminate\Cookie\CookieValuePrefix;
use Illuminate\Encryption\Encrypter;

function laravel(array $recipe, string $secret, string $plaintext, string $ours): array {
  $key = str_starts_with($secret, 'base64:') ? base64_decode(substr($secret, 7)) : $secret;
  $encrypter = new Encrypter($key, $recipe['cipher'] ?? 'aes-256-cbc');
  if (!isset($recipe['variant'])) {
    $serialize = ($recipe['serializer'] ?? 'php') === 'php';
    return [$encrypter->encrypt($plaintext, $serialize), $encrypter->decrypt($ours, $serialize)];
  }
  $prefix = CookieValuePrefix::create($recipe['name'], $key);
  $opened = $encrypter->decrypt(rawurldecode($ours), false);
  $value = str_starts_with($opened, $prefix) ? CookieValuePrefix::remove($opened) : 'refused';
  return [rawurlencode($encrypter->encrypt($prefix . $plaintext, false)), $value];
}

function plain(array $recipe, string $key, string $plaintext, string $ours): array {
  ['cipher' => $cipher, 'hmac' => $hmac, 'doubleBase64' => $twice] = $recipe;
  if (isset($recipe['kdf'])) $key = hash(explode('-', $recipe['kdf'])[0], $key, !str_ends_with($recipe['kdf'], '-hex'));
  $flags = $twice ? 0 : OPENSSL_RAW_DATA;
  $ivSize = isset($recipe['ivFirst']) ? openssl_cipher_iv_length($cipher) : 0;
  $iv = $ivSize ? random_bytes($ivSize) : hex2bin($recipe['iv'] ?? '');
  $sign = fn($data) => $hmac ? hash_hmac($hmac, $data, $key, true) : '';

  $tagged = str_ends_with($cipher, 'gcm');
  $sealed = $tagged
    ? openssl_encrypt($plaintext, $cipher, $key, $flags, $iv, $tag) . $tag
    : openssl_encrypt($plaintext, $cipher, $key, $flags, $iv);
  $theirs = base64_encode(($ivSize ? $iv : '') . $sign($sealed) . $sealed);

  $message = base64_decode($ours, true);
  $body = substr($message, $ivSize + strlen($sign('')));
  if (substr($message, $ivSize, strlen($sign(''))) !== $sign($body)) return [$theirs, 'refused'];
  if ($ivSize) $iv = substr($message, 0, $ivSize);
  $opened = $tagged
    ? openssl_decrypt(substr($body, 0, -16), $cipher, $key, $flags, $iv, substr($body, -16))
    : openssl_decrypt($body, $cipher, $key, $flags, $iv);
  return [$theirs, $opened === false ? 'refused' : $opened];
}

while ($line = fgets(STDIN)) {
  $fields = explode("\t", rtrim($line, "\n"));
  $recipe = json_decode(array_shift($fields), true);
  $answers = ($recipe['format'] === 'laravel' ? 'laravel' : 'plain')($recipe, ...array_map('hex2bin', $fields));
  echo implode("\t", array_map('bin2hex', $answers)), "\n";
}
