import java.io.*;
import java.nio.file.*;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;

/** The JDK's Xerces, validating from bytes. */
public class Xerces {
  /** Arguments: the task, the schema, the document, the file for the result. */
  public static void main(String[] args) throws Exception {
    Validator validator = SchemaFactory.newDefaultInstance().newSchema(new File(args[1])).newValidator();
    byte[] input = Files.readAllBytes(Path.of(args[2]));
    Sampling.answer(() -> {
      validator.validate(new StreamSource(new ByteArrayInputStream(input)));
      return "0".getBytes();
    }, 1, Path.of(args[3]));
  }
}
