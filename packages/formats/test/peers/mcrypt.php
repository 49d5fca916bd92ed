<?php
// PHP's side of live.test.ts. The mcrypt_generic calls still take keys of any length, as all did before PHP 5.6.
error_reporting(E_ERROR);

function run(string $call, array $recipe, string $key, string $iv, string $data): string {
  $module = mcrypt_module_open($recipe['cipher'], '', $recipe['mode'], '');
  mcrypt_generic_init($module, $key, $iv);
  if ($data !== '') return $call($module, $data);
  return $call === 'mcrypt_generic' && mcrypt_enc_is_block_mode($module) ? $call($module, "\0") : '';
}

while ($line = fgets(STDIN)) {
  $fields = explode("\t", rtrim($line, "\n"));
  $recipe = json_decode(array_shift($fields), true);
  [$key, $plaintext, $message] = array_map('hex2bin', $fields);
  $size = isset($recipe['ivFirst']) ? mcrypt_get_iv_size($recipe['cipher'], $recipe['mode']) : 0;
  $iv = $size ? random_bytes($size) : hex2bin($recipe['iv'] ?? '');
  $sealed = ($size ? $iv : '') . run('mcrypt_generic', $recipe, $key, $iv, $plaintext);
  $opened = run('mdecrypt_generic', $recipe, $key, $size ? substr($message, 0, $size) : $iv, substr($message, $size));
  echo bin2hex($sealed), "\t", bin2hex(rtrim($opened, "\0")), "\n";
}
