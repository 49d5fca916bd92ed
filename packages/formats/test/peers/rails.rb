# Rails' side of frameworks-live.slow.test.ts. A cookie goes through the real jar, and credentials through a real file.
require 'json'
require 'logger'
require 'tmpdir'
require 'active_support/all'
require 'active_support/encrypted_file'
require 'active_support/messages/rotation_configuration'
require 'action_dispatch'
require 'action_dispatch/middleware/cookies'
require 'attr_encrypted'

def unhex(text) = [text].pack('H*')
def text_of(bytes) = bytes.dup.force_encoding('UTF-8').then { _1.valid_encoding? ? _1 : bytes }

SERIALIZERS = { 'marshal' => Marshal, 'json' => JSON, 'none' => ActiveSupport::MessageEncryptor::NullSerializer }

# Rails 6.1 knows only SHA-1 here.
def generator(secret, iterations) = ActiveSupport::KeyGenerator.new(secret, iterations: iterations)

def message(recipe, secret, plaintext, ours)
  cipher = recipe['cipher'] || 'aes-256-gcm'
  derive = ->(salt, size) { generator(secret, recipe['iterations']).generate_key(unhex(salt), size) }
  keys = [recipe['salt'] ? derive.(recipe['salt'], ActiveSupport::MessageEncryptor.key_len(cipher)) : secret]
  keys << derive.(recipe['signSalt'], 64) if recipe['signSalt']
  options = { cipher: cipher, digest: recipe['hmac']&.upcase, serializer: SERIALIZERS[recipe['serializer']] }
  encryptor = ActiveSupport::MessageEncryptor.new(*keys, **options)
  [encryptor.encrypt_and_sign(plaintext, purpose: recipe['purpose'], expires_in: recipe['expiresIn']),
   encryptor.decrypt_and_verify(ours, purpose: recipe['purpose'])]
end

def credentials(_recipe, secret, plaintext, ours)
  Dir.mktmpdir do |folder|
    File.write("#{folder}/master.key", "#{secret}\n")
    paths = { content_path: "#{folder}/credentials.yml.enc", key_path: "#{folder}/master.key" }
    file = ActiveSupport::EncryptedFile.new(**paths, env_key: 'UNSET_MASTER_KEY', raise_if_missing_key: true)
    file.write(plaintext)
    theirs = File.binread(paths[:content_path])
    File.binwrite(paths[:content_path], ours)
    [theirs, file.read]
  end
end

def cookie(recipe, secret, plaintext, ours)
  name = recipe['name']
  settings = {
    key_generator: generator(secret, 1000), secret_key_base: secret, use_cookies_with_metadata: true,
    encrypted_cookie_salt: 'encrypted cookie', encrypted_signed_cookie_salt: 'signed encrypted cookie',
    authenticated_encrypted_cookie_salt: 'authenticated encrypted cookie',
    use_authenticated_cookie_encryption: recipe['cipher'] != 'aes-256-cbc',
    cookies_serializer: (recipe['serializer'] || 'json').to_sym,
    cookies_rotations: ActiveSupport::Messages::RotationConfiguration.new
  }.transform_keys { "action_dispatch.#{_1}" }
  jar = ->(header) { ActionDispatch::Request.new(settings.merge('HTTP_COOKIE' => header)).cookie_jar }
  written = jar.('').tap { _1.encrypted[name] = plaintext }
  [Rack::Utils.escape(written[name]), jar.("#{name}=#{ours}").encrypted[name]]
end

# Only written here: the answer's second field is the plaintext again.
def attr_encrypted(recipe, secret, plaintext, _ours)
  options = { key: secret, algorithm: recipe['cipher'] || 'aes-256-gcm', insecure_mode: !recipe['iv'] }
  %w[iv salt].each { options[_1.to_sym] = unhex(recipe[_1]) if recipe[_1] }
  model = Class.new { extend AttrEncrypted }
  model.attr_encrypted :value, **options, marshal: recipe['serializer'] == 'marshal', mode: :single_iv_and_salt
  [model.encrypt(:value, plaintext), plaintext]
end

$stdin.each_line(chomp: true) do |line|
  json, *fields = line.split("\t", -1)
  recipe = JSON.parse(json)
  secret, plaintext, ours = fields.map { unhex(_1) }
  answers = send((recipe['variant'] || 'message').tr('-', '_'), recipe, secret, text_of(plaintext), ours)
  puts answers.map { (_1 || 'refused').unpack1('H*') }.join("\t")
end
