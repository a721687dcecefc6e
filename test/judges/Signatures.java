import java.io.*;
import java.security.*;
import java.security.spec.*;
import java.util.*;
import javax.xml.crypto.dsig.*;
import javax.xml.crypto.dsig.dom.*;
import javax.xml.crypto.dsig.spec.*;
import javax.xml.parsers.*;
import javax.xml.transform.*;
import javax.xml.transform.dom.*;
import javax.xml.transform.stream.*;
import org.w3c.dom.*;

/**
 * Answers each line of standard input with one. Keys (DER) and documents are in base64.
 *
 *   verify KEY-TYPE KEY DOCUMENT                          true or false
 *   sign KEY-TYPE KEY DOCUMENT METHOD DIGEST FORM URI     the document, with a signature at the end of its root
 */
public class Signatures {
  public static void main(String[] arguments) throws Exception {
    var factory = XMLSignatureFactory.getInstance("DOM");
    var lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null; ) {
      var words = line.split(" ", -1);
      var keys = KeyFactory.getInstance(words[1]);
      var key = Base64.getDecoder().decode(words[2]);
      var document = read(Base64.getDecoder().decode(words[3]));
      if (words[0].equals("verify")) {
        var signature = document.getElementsByTagNameNS(XMLSignature.XMLNS, "Signature").item(0);
        var context = new DOMValidateContext(keys.generatePublic(new X509EncodedKeySpec(key)), signature);
        System.out.println(factory.unmarshalXMLSignature(context).validate(context));
        continue;
      }
      var transforms = List.of(
          factory.newTransform(Transform.ENVELOPED, (TransformParameterSpec) null),
          factory.newTransform(words[6], (TransformParameterSpec) null));
      var info = factory.newSignedInfo(
          factory.newCanonicalizationMethod(words[6], (C14NMethodParameterSpec) null),
          factory.newSignatureMethod(words[4], null),
          List.of(factory.newReference(words[7], factory.newDigestMethod(words[5], null), transforms, null, null)));
      var context = new DOMSignContext(keys.generatePrivate(new PKCS8EncodedKeySpec(key)), document.getDocumentElement());
      factory.newXMLSignature(info, null).sign(context);
      var bytes = new ByteArrayOutputStream();
      TransformerFactory.newInstance().newTransformer().transform(new DOMSource(document), new StreamResult(bytes));
      System.out.println(Base64.getEncoder().encodeToString(bytes.toByteArray()));
    }
  }

  static Document read(byte[] bytes) throws Exception {
    var document = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(new ByteArrayInputStream(bytes));
    var elements = document.getElementsByTagName("*");
    for (int at = 0; at < elements.getLength(); at++) {
      var attributes = elements.item(at).getAttributes();
      for (int index = 0; index < attributes.getLength(); index++) {
        var attribute = (Attr) attributes.item(index);
        if (attribute.getLocalName().equals("Id")) attribute.getOwnerElement().setIdAttributeNode(attribute, true);
      }
    }
    return document;
  }
}
