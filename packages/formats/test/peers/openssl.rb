# Ruby's side of live.test.ts: its OpenSSL binding, used as scripts and the Gibberish gem use it.
require 'json'
require 'openssl'

def run(cipher, data)
  (data.empty? ? ''.b : cipher.update(data)) + cipher.final
end

def cbc(direction, name, data, *derivation)
  cipher = OpenSSL::Cipher.new(name).send(direction)
  cipher.pkcs5_keyivgen(*derivation)
  run(cipher, data)
end

def gcm(direction, password, json)
  cipher = OpenSSL::Cipher.new("aes-#{json['ks']}-gcm").send(direction)
  salt = json['salt'].unpack1('m')
  cipher.key = OpenSSL::KDF.pbkdf2_hmac(password, salt: salt, iterations: json['iter'], length: json['ks'] / 8, hash: 'sha256')
  cipher.iv = json['iv'].unpack1('m')
  cipher.auth_data = json['adata']
  cipher
end

def keyivgen(recipe, password, plaintext, message)
  derivation = [password, recipe['salt'] && [recipe['salt']].pack('H*')]
  [cbc(:encrypt, recipe['cipher'], plaintext, *derivation), cbc(:decrypt, recipe['cipher'], message, *derivation)]
end

def salted(password, plaintext, message)
  salt = Random.bytes(8)
  raw = message.unpack1('m')
  [['Salted__'.b + salt + cbc(:encrypt, 'aes-256-cbc', plaintext, password, salt, 1)].pack('m'),
   cbc(:decrypt, 'aes-256-cbc', raw[16..], password, raw[8, 8], 1)]
end

def envelope(recipe, password, plaintext, message)
  json = { 'v' => 1, 'adata' => recipe['adata'], 'ks' => 256, 'ts' => 96, 'mode' => 'gcm', 'cipher' => 'aes',
           'iter' => 1000, 'iv' => [Random.bytes(12)].pack('m0'), 'salt' => [Random.bytes(8)].pack('m0') }
  sealer = gcm(:encrypt, password, json)
  json['ct'] = [run(sealer, plaintext) + sealer.auth_tag(12)].pack('m0')
  theirs = JSON.parse(message.force_encoding('utf-8'))
  sealed = theirs['ct'].unpack1('m')
  opener = gcm(:decrypt, password, theirs)
  opener.auth_tag = sealed[-12..]
  [JSON.generate(json), run(opener, sealed[0...-12])]
end

$stdin.set_encoding('utf-8').each_line(chomp: true) do |line|
  json, *fields = line.split("\t", -1)
  recipe = JSON.parse(json)
  values = fields.map { |field| [field].pack('H*') }
  results = if recipe['format'] == 'openssl' then keyivgen(recipe, *values)
            elsif recipe['version'] == 1 then salted(*values)
            else envelope(recipe, *values)
            end
  puts results.map { |bytes| bytes.unpack1('H*') }.join("\t")
end
