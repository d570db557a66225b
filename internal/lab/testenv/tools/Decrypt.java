import java.io.File;
import java.nio.file.*;
import java.security.*;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.xml.security.encryption.XMLCipher;
import org.w3c.dom.Element;

/** Decrypt RSAKEY.der FILE... prints each EncryptedData's plaintext on a line, by Apache Santuario. */
public class Decrypt {
  public static void main(String[] args) throws Exception {
    org.apache.xml.security.Init.init();
    PrivateKey key = KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(Files.readAllBytes(Path.of(args[0]))));
    for (String file : Arrays.copyOfRange(args, 1, args.length)) {
      Element data = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(new File(file)).getDocumentElement();
      XMLCipher cipher = XMLCipher.getInstance();
      cipher.init(XMLCipher.DECRYPT_MODE, null);
      cipher.setKEK(key);
      System.out.write(cipher.decryptToByteArray(data));
      System.out.println();
    }
  }
}
