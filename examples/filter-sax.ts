// Streams saxes events through a filter into a file. Usage: filter-sax.ts [input.xml output.xml]
import { createReadStream } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { writeXMLFile } from 'xmlwright/node';
import { connectParser, SAX2XMLStreamWriter, type SAXAttribute, XMLFilter } from 'xmlwright/sax';

const SAMPLE =
  '<users><user name="Ada" password="secret"/><!-- left in May --><user name="Bob" password="1234"/></users>';

/** Drops comments and hides passwords. */
class Redactor extends XMLFilter {
  override comment(): void {}

  override startElement(uri: string, localName: string, qName: string, attributes: readonly SAXAttribute[]): void {
    const hidden = attributes.map((it) => (it.localName === 'password' ? { ...it, value: '***' } : it));
    super.startElement(uri, localName, qName, hidden);
  }
}

function redact(chunks: AsyncIterable<string> | Iterable<string>, path: string): Promise<void> {
  return writeXMLFile(path, async (writer) => {
    const parser = new SaxesParser({ xmlns: true });
    connectParser(parser, new Redactor(new SAX2XMLStreamWriter(writer)));
    for await (const chunk of chunks) {
      parser.write(chunk);
      if (writer.needsDrain) await writer.drain();
    }
    parser.close();
  });
}

const [input, output] = process.argv.slice(2);
if (input && output) await redact(createReadStream(input, 'utf8'), output);
else {
  const folder = await mkdtemp(join(tmpdir(), 'filter-sax-'));
  try {
    await redact([SAMPLE], join(folder, 'users.xml'));
    console.log(await readFile(join(folder, 'users.xml'), 'utf8'));
  } finally {
    await rm(folder, { recursive: true });
  }
}
