import java.io.*;
import java.nio.file.*;
import java.security.*;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.*;
import javax.xml.crypto.dsig.*;
import javax.xml.crypto.dsig.dom.*;
import javax.xml.crypto.dsig.spec.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.*;

/**
 * XML signatures by the JDK.
 *
 * verify CERT FILE...          fails unless each root's signature verifies
 * sign RSAKEY.der METHOD FILE  prints the signed document
 */
public class Signatures {
  static final XMLSignatureFactory FACTORY = XMLSignatureFactory.getInstance("DOM");

  public static void main(String[] args) throws Exception {
    if (args[0].equals("sign")) {
      sign(args[1], args[2], root(args[3]));
      return;
    }
    PublicKey key = CertificateFactory.getInstance("X.509").generateCertificate(new FileInputStream(args[1])).getPublicKey();
    for (String file : Arrays.copyOfRange(args, 2, args.length)) {
      DOMValidateContext context = new DOMValidateContext(key, root(file).getElementsByTagNameNS(XMLSignature.XMLNS, "Signature").item(0));
      if (!FACTORY.unmarshalXMLSignature(context).validate(context)) {
        throw new SignatureException(file + " does not verify");
      }
    }
  }

  static Element root(String file) throws Exception {
    Element root = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(new File(file)).getDocumentElement();
    root.setIdAttribute("ID", true);
    return root;
  }

  static void sign(String keyFile, String method, Element root) throws Exception {
    PrivateKey key = KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(Files.readAllBytes(Path.of(keyFile))));
    ExcC14NParameterSpec prefixes = new ExcC14NParameterSpec(List.of("#default", "xs"));
    Reference reference = FACTORY.newReference("#" + root.getAttribute("ID"), FACTORY.newDigestMethod(DigestMethod.SHA384, null),
        List.of(FACTORY.newTransform(Transform.ENVELOPED, (TransformParameterSpec) null),
            FACTORY.newTransform(CanonicalizationMethod.EXCLUSIVE, prefixes)), null, null);
    SignedInfo info = FACTORY.newSignedInfo(FACTORY.newCanonicalizationMethod(CanonicalizationMethod.EXCLUSIVE, prefixes),
        FACTORY.newSignatureMethod(method, null), List.of(reference));
    DOMSignContext context = new DOMSignContext(key, root);
    context.setDefaultNamespacePrefix("ds");
    FACTORY.newXMLSignature(info, null).sign(context);
    TransformerFactory.newDefaultInstance().newTransformer().transform(new DOMSource(root), new StreamResult(System.out));
  }
}
