import java.io.File;
import java.io.StringWriter;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.*;

/** Runs 0.xsl on 0.xml and so on, and prints a line for each: its text, or the code of its error. */
public class Transforms {
  public static void main(String[] words) {
    Processor processor = new Processor(false);
    for (int index = 0; index < Integer.parseInt(words[1]); index++) {
      try {
        StreamSource stylesheet = new StreamSource(new File(words[0], index + ".xsl"));
        XsltTransformer transformer = processor.newXsltCompiler().compile(stylesheet).load();
        StringWriter text = new StringWriter();
        transformer.setSource(new StreamSource(new File(words[0], index + ".xml")));
        transformer.setDestination(processor.newSerializer(text));
        transformer.transform();
        System.out.println(text.toString().trim());
      } catch (SaxonApiException error) {
        System.out.println(error.getErrorCode() == null ? error.getMessage() : error.getErrorCode().getLocalName());
      }
    }
  }
}
