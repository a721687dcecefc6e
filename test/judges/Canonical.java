import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.xml.crypto.dsig.*;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.spec.*;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.*;

/** For each line "algorithm, space, document in base64", prints in base64 what the JDK digests of the element "b". */
public class Canonical {
  public static void main(String[] arguments) throws Exception {
    var parsers = DocumentBuilderFactory.newDefaultNSInstance();
    var factory = XMLSignatureFactory.getInstance("DOM");
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = lines.readLine()) != null; ) {
      String[] parts = line.split(" ");
      Document document = parsers.newDocumentBuilder().parse(new ByteArrayInputStream(Base64.getDecoder().decode(parts[1])));
      ((Element) document.getElementsByTagNameNS("*", "b").item(0)).setIdAttribute("Id", true);
      var transforms = List.of(factory.newTransform(parts[0], (TransformParameterSpec) null));
      // Unlike "#b", this form of reference keeps comments.
      var reference = factory.newReference("#xpointer(id('b'))", factory.newDigestMethod(DigestMethod.SHA256, null), transforms, null, null);
      var info = factory.newSignedInfo(
          factory.newCanonicalizationMethod(CanonicalizationMethod.EXCLUSIVE, (C14NMethodParameterSpec) null),
          factory.newSignatureMethod(SignatureMethod.HMAC_SHA256, null),
          List.of(reference));
      var context = new DOMSignContext(new SecretKeySpec(new byte[32], "HmacSHA256"), document.getDocumentElement());
      context.setProperty("javax.xml.crypto.dsig.cacheReference", true);
      factory.newXMLSignature(info, null).sign(context);
      System.out.println(Base64.getEncoder().encodeToString(reference.getDigestInputStream().readAllBytes()));
    }
  }
}
