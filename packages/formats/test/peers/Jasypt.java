// Java's side of live.test.ts.
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jasypt.encryption.pbe.StandardPBEStringEncryptor;
import org.jasypt.iv.RandomIvGenerator;
import org.jasypt.properties.PropertyValueEncryptionUtils;
import org.jasypt.salt.ByteArrayFixedSaltGenerator;

class Jasypt {
  static final HexFormat HEX = HexFormat.of();

  static String get(String json, String key, String otherwise) {
    Matcher found = Pattern.compile('"' + key + "\":\"?([^\",}]+)").matcher(json);
    return found.find() ? found.group(1) : otherwise;
  }

  static String text(String hex) {
    return new String(HEX.parseHex(hex), UTF_8);
  }

  public static void main(String[] arguments) {
    for (Scanner input = new Scanner(System.in); input.hasNextLine(); ) {
      String[] fields = input.nextLine().split("\t", -1);
      String recipe = fields[0], algorithm = get(recipe, "algorithm", "PBEWithMD5AndDES"), salt = get(recipe, "salt", null);
      StandardPBEStringEncryptor encryptor = new StandardPBEStringEncryptor();
      encryptor.setPassword(text(fields[1]));
      encryptor.setAlgorithm(algorithm);
      encryptor.setKeyObtentionIterations(Integer.parseInt(get(recipe, "iterations", "1000")));
      if (algorithm.contains("AES") || recipe.contains("ivFirst")) encryptor.setIvGenerator(new RandomIvGenerator());
      if (salt != null) encryptor.setSaltGenerator(new ByteArrayFixedSaltGenerator(HEX.parseHex(salt)));
      if (recipe.contains("\"hex\"")) encryptor.setStringOutputType("hexadecimal");
      String plaintext = text(fields[2]), message = text(fields[3]);
      boolean wrap = recipe.contains("wrap");
      String sealed = wrap ? PropertyValueEncryptionUtils.encrypt(plaintext, encryptor) : encryptor.encrypt(plaintext);
      String opened = wrap ? PropertyValueEncryptionUtils.decrypt(message, encryptor) : encryptor.decrypt(message);
      System.out.println(HEX.formatHex(sealed.getBytes(UTF_8)) + "\t" + HEX.formatHex(opened.getBytes(UTF_8)));
    }
  }
}
