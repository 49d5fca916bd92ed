// .NET's side of live.test.ts.
using System;
using System.Linq;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

class Dotnet {
  static string recipe;

  static string Get(string key, string otherwise = null) {
    var found = Regex.Match(recipe, "\"" + key + "\":\"?([^\",}]+)");
    return found.Success ? found.Groups[1].Value : otherwise;
  }

  static byte[] Unhex(string hex) => Enumerable.Range(0, hex.Length / 2).Select(at => Convert.ToByte(hex.Substring(2 * at, 2), 16)).ToArray();
  static string Hex(byte[] bytes) => BitConverter.ToString(bytes).Replace("-", "");
  static Encoding EncodingOf(string key) => Encoding.GetEncoding(Get(key, "utf-8"));

  static SymmetricAlgorithm Create() {
    string name = Get("cipher", "AES"), mode = Get("mode", "CBC"), padding = Get("padding", "pkcs7");
    var cipher = name == "Rijndael-256" ? new RijndaelManaged { BlockSize = 256 } : SymmetricAlgorithm.Create(name == "AES" ? "Rijndael" : name);
    cipher.Mode = (CipherMode)Enum.Parse(typeof(CipherMode), mode);
    cipher.Padding = (PaddingMode)Enum.Parse(typeof(PaddingMode), padding == "x923" ? "ANSIX923" : padding, true);
    return cipher;
  }

  // `header` holds the salt and the IV where the recipe has the message carry them.
  static SymmetricAlgorithm Keyed(byte[] password, byte[] header) {
    var cipher = Create();
    int saltLength = int.Parse(Get("saltLength", "0")), keySize = int.Parse(Get("keySize", (cipher.KeySize / 8).ToString()));
    byte[] salt = saltLength > 0 ? header.Take(saltLength).ToArray() : Get("salt") == null ? null : Unhex(Get("salt"));
    string kdf = Get("kdf"), digest = Get("digest", "sha1").ToUpper();
    DeriveBytes derive = null;
    if (kdf == "rfc2898") derive = new Rfc2898DeriveBytes(password, salt, int.Parse(Get("iterations", "1000")), new HashAlgorithmName(digest));
    if (kdf == "password-derive-bytes") derive = new PasswordDeriveBytes(password, salt, digest, int.Parse(Get("iterations", "100")));
    cipher.Key = derive != null ? derive.GetBytes(keySize) : kdf == "none" ? password : HashAlgorithm.Create(kdf.ToUpper()).ComputeHash(password).Take(keySize).ToArray();
    if (Get("ivFirst") != null) cipher.IV = header.Skip(saltLength).ToArray();
    else if (Get("iv") != null) cipher.IV = Unhex(Get("iv"));
    else if (derive != null) cipher.IV = derive.GetBytes(cipher.BlockSize / 8);
    return cipher;
  }

  static void Main() {
    for (string line; (line = Console.ReadLine()) != null; ) {
      var fields = line.Split('\t');
      recipe = fields[0];
      byte[] password = Encoding.Convert(Encoding.UTF8, EncodingOf("passwordEncoding"), Unhex(fields[1]));
      byte[] plaintext = Encoding.Convert(Encoding.UTF8, EncodingOf("textEncoding"), Unhex(fields[2])), message = Unhex(fields[3]);
      var header = new byte[int.Parse(Get("saltLength", "0")) + (Get("ivFirst") == null ? 0 : Create().BlockSize / 8)];
      RandomNumberGenerator.Create().GetBytes(header);
      var written = Keyed(password, header).CreateEncryptor().TransformFinalBlock(plaintext, 0, plaintext.Length);
      var opened = Keyed(password, message.Take(header.Length).ToArray()).CreateDecryptor().TransformFinalBlock(message, header.Length, message.Length - header.Length);
      Console.WriteLine(Hex(header.Concat(written).ToArray()) + "\t" + Hex(Encoding.Convert(EncodingOf("textEncoding"), Encoding.UTF8, opened)));
    }
  }
}
