// Each line of standard input is: operation, transformation, key, IV, associated data and input, with commas between.
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.security.GeneralSecurityException;
import java.security.spec.AlgorithmParameterSpec;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

class Jce {
  static final HexFormat HEX = HexFormat.of();

  static String answer(String line) {
    String[] fields = line.split(",", -1);
    String transformation = fields[1];
    byte[] iv = HEX.parseHex(fields[3]);
    byte[] aad = HEX.parseHex(fields[4]);
    AlgorithmParameterSpec parameters =
        iv.length == 0 ? null : transformation.contains("GCM") ? new GCMParameterSpec(128, iv) : new IvParameterSpec(iv);
    try {
      Cipher cipher = Cipher.getInstance(transformation);
      SecretKeySpec key = new SecretKeySpec(HEX.parseHex(fields[2]), transformation.split("[/_]")[0]);
      cipher.init(fields[0].equals("encrypt") ? Cipher.ENCRYPT_MODE : Cipher.DECRYPT_MODE, key, parameters);
      if (aad.length > 0) cipher.updateAAD(aad);
      return HEX.formatHex(cipher.doFinal(HEX.parseHex(fields[5])));
    } catch (GeneralSecurityException error) {
      return "!" + error;
    }
  }

  public static void main(String[] arguments) {
    new BufferedReader(new InputStreamReader(System.in)).lines().map(Jce::answer).forEach(System.out::println);
  }
}
