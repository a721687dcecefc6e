import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.sax.*;
import javax.xml.transform.stream.StreamResult;
import org.xml.sax.helpers.AttributesImpl;

/** The JDK's own serializer, behind a TransformerHandler, fed the events of sax.ts. */
public class Transformer {
  static final String CATALOG = "urn:example:catalog";
  static final String GOODS = "http://base.google.com/ns/1.0";
  static final SAXTransformerFactory HANDLERS = (SAXTransformerFactory) TransformerFactory.newDefaultInstance();

  /** Its texts are arrays already, as a parser would give them. */
  record Product(String id, char[] name, String currency, char[] price, char[] description) {}

  /** The arguments are those of Woodstox.java. */
  public static void main(String[] args) throws Exception {
    List<Product> products = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of(args[1]))) {
      String[] fields = line.split("\t");
      products.add(new Product(fields[0], fields[1].toCharArray(), fields[2], fields[3].toCharArray(), fields[4].toCharArray()));
    }
    boolean isNamespaced = Boolean.parseBoolean(args[2]);
    Sampling.answer(() -> write(products, isNamespaced), Integer.parseInt(args[3]), Path.of(args[4]));
  }

  static byte[] write(List<Product> products, boolean isNamespaced) throws Exception {
    String own = isNamespaced ? CATALOG : "";
    String goods = isNamespaced ? GOODS : "";
    String id = isNamespaced ? "g:id" : "id";
    String price = isNamespaced ? "g:price" : "price";
    String description = isNamespaced ? "g:description" : "description";
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TransformerHandler handler = HANDLERS.newTransformerHandler();
    handler.getTransformer().setOutputProperty(OutputKeys.METHOD, "xml");
    handler.setResult(new StreamResult(bytes));
    AttributesImpl none = new AttributesImpl();
    AttributesImpl one = new AttributesImpl();
    one.addAttribute("", "", "", "CDATA", "");
    handler.startDocument();
    if (isNamespaced) {
      handler.startPrefixMapping("", CATALOG);
      handler.startPrefixMapping("g", GOODS);
    }
    handler.startElement(own, "catalog", "catalog", none);
    for (Product product : products) {
      one.setAttribute(0, goods, "id", id, "CDATA", product.id);
      handler.startElement(own, "product", "product", one);
      handler.startElement(own, "name", "name", none);
      handler.characters(product.name, 0, product.name.length);
      handler.endElement(own, "name", "name");
      one.setAttribute(0, "", "currency", "currency", "CDATA", product.currency);
      handler.startElement(goods, "price", price, one);
      handler.characters(product.price, 0, product.price.length);
      handler.endElement(goods, "price", price);
      handler.startElement(goods, "description", description, none);
      handler.characters(product.description, 0, product.description.length);
      handler.endElement(goods, "description", description);
      handler.endElement(own, "product", "product");
    }
    handler.endElement(own, "catalog", "catalog");
    handler.endDocument();
    return bytes.toByteArray();
  }
}
