import com.ctc.wstx.stax.WstxInputFactory;
import com.ctc.wstx.stax.WstxOutputFactory;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.stream.*;

/** Woodstox with its default settings. */
public class Woodstox {
  static final String CATALOG = "urn:example:catalog";
  static final String GOODS = "http://base.google.com/ns/1.0";
  static final XMLOutputFactory WRITERS = new WstxOutputFactory();
  static final XMLInputFactory READERS = new WstxInputFactory();

  record Product(String id, String name, String currency, String price, String description) {}

  /** Arguments: the task, a file of tab-separated products, isNamespaced, documents, the file for the result. */
  public static void main(String[] args) throws Exception {
    List<Product> products = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of(args[1]))) {
      String[] fields = line.split("\t");
      products.add(new Product(fields[0], fields[1], fields[2], fields[3], fields[4]));
    }
    boolean isNamespaced = Boolean.parseBoolean(args[2]);
    int documents = Integer.parseInt(args[3]);
    byte[] input = toBytes(products, isNamespaced);
    java.util.concurrent.Callable<byte[]> run = args[0].equals("write")
        ? () -> toBytes(products, isNamespaced)
        : () -> Long.toString(read(input)).getBytes();
    Sampling.answer(run, documents, Path.of(args[4]));
  }

  static byte[] toBytes(List<Product> products, boolean isNamespaced) throws XMLStreamException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    write(products, isNamespaced, bytes);
    return bytes.toByteArray();
  }

  static void write(List<Product> products, boolean isNamespaced, OutputStream output) throws XMLStreamException {
    XMLStreamWriter writer = WRITERS.createXMLStreamWriter(output, "UTF-8");
    writer.writeStartElement("catalog");
    if (isNamespaced) {
      writer.writeDefaultNamespace(CATALOG);
      writer.writeNamespace("g", GOODS);
    }
    for (Product product : products) {
      if (isNamespaced) writer.writeStartElement(CATALOG, "product");
      else writer.writeStartElement("product");
      if (isNamespaced) writer.writeAttribute(GOODS, "id", product.id);
      else writer.writeAttribute("id", product.id);
      if (isNamespaced) writer.writeStartElement(CATALOG, "name");
      else writer.writeStartElement("name");
      writer.writeCharacters(product.name);
      writer.writeEndElement();
      if (isNamespaced) writer.writeStartElement(GOODS, "price");
      else writer.writeStartElement("price");
      writer.writeAttribute("currency", product.currency);
      writer.writeCharacters(product.price);
      writer.writeEndElement();
      if (isNamespaced) writer.writeStartElement(GOODS, "description");
      else writer.writeStartElement("description");
      writer.writeCharacters(product.description);
      writer.writeEndElement();
      writer.writeEndElement();
    }
    writer.writeEndDocument();
    writer.close();
  }

  /** The checksum of contender.ts, without joining prefixes to names or the pieces of a text. */
  static long read(byte[] input) throws XMLStreamException {
    XMLStreamReader reader = READERS.createXMLStreamReader(new ByteArrayInputStream(input));
    long sum = 0;
    int previous = 0;
    while (reader.hasNext()) {
      int type = reader.next();
      if (type == XMLStreamConstants.START_ELEMENT) {
        String prefix = reader.getPrefix();
        String name = reader.getLocalName();
        sum += prefix == null || prefix.isEmpty() ? touch(name) : touch(prefix) + 1 + name.length();
        for (int index = 0; index < reader.getAttributeCount(); index++) sum += touch(reader.getAttributeValue(index));
      } else if (type == XMLStreamConstants.CHARACTERS) {
        sum += previous == type ? reader.getText().length() : touch(reader.getText());
      }
      previous = type;
    }
    reader.close();
    return sum;
  }

  static int touch(String text) {
    return text.isEmpty() ? 0 : text.length() + text.charAt(0);
  }
}
