// Sets the project's own version in a Maven POM, and leaves every other byte as it was.
// A copy through a writer would respell tags and references, so the reader only finds the place.
//
//   npx tsx examples/pom-version.ts [version [pom.xml]] > new-pom.xml
import { readFile } from 'node:fs/promises';
import { createReader, createStringWriter } from 'xmlwright';

const SAMPLE = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.example</groupId><artifactId>base</artifactId><version>1.0</version><relativePath /></parent>
  <artifactId>shop</artifactId>
  <version>1.0</version> <!-- Set by the release job. -->
</project>
`;

/** The encodings in which Buffer gives back the very bytes that it decoded. */
const CHARSETS: Record<string, BufferEncoding> = { 'UTF-8': 'utf8', 'ISO-8859-1': 'latin1', 'US-ASCII': 'latin1' };

function setVersion(pom: Buffer, version: string): Buffer {
  const reader = createReader(pom);
  const path: string[] = [];
  const found: { text: string; offset: number }[] = [];
  for (const type of reader) {
    if (type === 'startElement') path.push(reader.name);
    else if (type === 'endElement') path.pop();
    else if ((type === 'characters' || type === 'cdata') && path.join('/') === 'project/version') {
      if (!reader.isWhitespace) found.push({ text: reader.text.trim(), offset: reader.location.offset });
    }
  }
  if (found.length === 0) throw new Error('The project has no version of its own');

  const { encoding } = reader;
  const charset = CHARSETS[encoding];
  if (!charset) throw new Error(`The encoding ${encoding} is not supported`);
  const source = pom.toString(charset);

  // Offsets do not count a byte order mark, but Buffer keeps it.
  const [{ text, offset }] = found;
  const rest = source.slice(offset + (source.startsWith('\ufeff') ? 1 : 0)).trimStart();
  if (found.length > 1 || rest.split('<', 1)[0].trimEnd() !== text) throw new Error('The version is not plain text');

  const escaped = createStringWriter({ fragment: true, encoding, omitXMLDeclaration: true }).writeCharacters(version);
  return Buffer.from(source.slice(0, -rest.length) + escaped.toString() + rest.slice(text.length), charset);
}

const [version = '1.1', file] = process.argv.slice(2);
process.stdout.write(setVersion(file ? await readFile(file) : Buffer.from(SAMPLE), version));
