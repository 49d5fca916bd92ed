// The JDK's side of frameworks-live.slow.test.ts.
import java.io.*;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.*;
import java.security.spec.AlgorithmParameterSpec;
import java.util.*;
import java.util.regex.*;
import javax.crypto.*;
import javax.crypto.spec.*;

public class JavaCipher {
  static final HexFormat HEX = HexFormat.of();
  final Map<String, String> recipe = new HashMap<>();
  final byte[] password;

  JavaCipher(String json, byte[] password) {
    Matcher field = Pattern.compile("\"(\\w+)\":\"?([^\",}]*)").matcher(json);
    while (field.find()) recipe.put(field.group(1), field.group(2));
    this.password = password;
  }

  int number(String name, int otherwise) {
    return recipe.containsKey(name) ? Integer.parseInt(recipe.get(name)) : otherwise;
  }

  char[] characters() {
    return new String(password, StandardCharsets.UTF_8).toCharArray();
  }

  byte[] key(String cipher, byte[] salt) throws Exception {
    String kdf = recipe.getOrDefault("kdf", "none");
    if (kdf.equals("pbkdf2")) {
      var spec = new PBEKeySpec(characters(), salt, number("iterations", 0), 8 * number("keySize", 0));
      String name = "PBKDF2WithHmac" + recipe.getOrDefault("digest", "sha1");
      return SecretKeyFactory.getInstance(name).generateSecret(spec).getEncoded();
    }
    if (kdf.equals("sha1prng")) {
      SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
      random.setSeed(password);
      KeyGenerator generator = KeyGenerator.getInstance(cipher);
      generator.init((cipher.startsWith("DES") ? 7 : 8) * number("keySize", 0), random);
      return generator.generateKey().getEncoded();
    }
    byte[] bytes = kdf.equals("none") ? password : MessageDigest.getInstance(kdf).digest(password);
    return Arrays.copyOf(bytes, number("keySize", bytes.length));
  }

  byte[] run(int direction, byte[] salt, byte[] iv, byte[] data) throws Exception {
    String algorithm = recipe.get("algorithm");
    Cipher cipher = Cipher.getInstance(algorithm != null ? algorithm : recipe.getOrDefault("cipher", "AES"));
    AlgorithmParameterSpec parameters = iv.length > 0 ? new IvParameterSpec(iv) : null;
    if (cipher.getAlgorithm().contains("GCM")) parameters = new GCMParameterSpec(8 * number("tagLength", 16), iv);
    if (algorithm != null) {
      Key key = SecretKeyFactory.getInstance(algorithm).generateSecret(new PBEKeySpec(characters()));
      cipher.init(direction, key, new PBEParameterSpec(salt, number("iterations", 0), parameters));
    } else {
      String name = cipher.getAlgorithm().split("/")[0];
      cipher.init(direction, new SecretKeySpec(key(name, salt), name), parameters);
    }
    return cipher.doFinal(data);
  }

  /** Takes the salt and the IV from the header, or else from the recipe, and runs the cipher on `data`. */
  byte[] runAfter(byte[] header, int direction, byte[] data) throws Exception {
    byte[] salt = new byte[number("saltLength", 0)];
    byte[] iv = new byte[header.length - salt.length];
    if (recipe.containsKey("saltAfterIv")) ByteBuffer.wrap(header).get(iv).get(salt);
    else ByteBuffer.wrap(header).get(salt).get(iv);
    if (recipe.containsKey("salt")) salt = HEX.parseHex(recipe.get("salt"));
    if (recipe.containsKey("iv")) iv = HEX.parseHex(recipe.get("iv"));
    return run(direction, salt, iv, data);
  }

  String exchange(byte[] plaintext, byte[] ours) throws Exception {
    int ivLength = number("ivLength", recipe.getOrDefault("cipher", "").contains("GCM") ? 12 : 16);
    byte[] header = new byte[number("saltLength", 0) + (recipe.containsKey("ivFirst") ? ivLength : 0)];
    new SecureRandom().nextBytes(header);
    var theirs = new ByteArrayOutputStream();
    theirs.write(header);
    theirs.write(runAfter(header, Cipher.ENCRYPT_MODE, plaintext));

    byte[] message = Base64.getDecoder().decode(ours);
    byte[] body = Arrays.copyOfRange(message, header.length, message.length);
    byte[] opened = runAfter(Arrays.copyOf(message, header.length), Cipher.DECRYPT_MODE, body);
    return HEX.formatHex(Base64.getEncoder().encode(theirs.toByteArray())) + "\t" + HEX.formatHex(opened);
  }

  public static void main(String[] arguments) throws Exception {
    for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      String[] fields = line.split("\t", -1);
      JavaCipher peer = new JavaCipher(fields[0], HEX.parseHex(fields[1]));
      System.out.println(peer.exchange(HEX.parseHex(fields[2]), HEX.parseHex(fields[3])));
    }
  }
}
