// A JUnit report that stays well-formed whatever the tests printed.
//
//   npx tsx examples/junit-report.ts > junit.xml
import { stripVTControlCharacters } from 'node:util';
import { writeXML, type XMLStreamWriter } from 'xmlwright';

interface Result {
  name: string;
  milliseconds: number;
  skipped?: boolean;
  failure?: { type: string; message: string; stack: string };
  output?: string;
}

const RESULTS: Result[] = [
  { name: 'adds <b> & <i>', milliseconds: 4, output: '\x1b[32m✓\x1b[0m wrote <![CDATA[x]]>\r\nread \0\x07\n' },
  {
    name: 'compares "a[b[0]]>1"',
    milliseconds: 1250,
    failure: {
      type: 'AssertionError',
      message: 'expected \x1b[32m1\x1b[39m\nreceived \x1b[31m2\x1b[39m',
      stack: 'AssertionError: a[b[0]]>1\n\x1b[2m    at Object.<anonymous> (compare.test.js:7:3)\x1b[22m',
    },
  },
  { name: 'runs on Windows', milliseconds: 0, skipped: true },
];

function writeCase(writer: XMLStreamWriter, { name, milliseconds, skipped, failure, output }: Result): void {
  // Of a colour code only ESC is illegal, so `invalidCharacters` alone would leave "[32m" behind.
  const plain = stripVTControlCharacters;
  writer.writeStartElement('testcase');
  writer.writeAttributes({ name: plain(name), classname: 'markup', time: milliseconds / 1000 });
  if (skipped) writer.writeEmptyElement('skipped');
  if (failure) {
    writer.writeElement('failure', plain(failure.stack), { type: failure.type, message: plain(failure.message) });
  }
  writer.writeOptionalElement('system-out', output && plain(output)).writeEndElement('testcase');
}

function writeReport(writer: XMLStreamWriter, results: Result[]): void {
  writer.writeStartDocument().writeStartElement('testsuites').writeStartElement('testsuite');
  writer.writeAttributes({
    name: 'markup',
    tests: results.length,
    failures: results.filter((result) => result.failure).length,
    errors: 0,
    skipped: results.filter((result) => result.skipped).length,
    time: results.reduce((sum, result) => sum + result.milliseconds, 0) / 1000,
  });
  for (const result of results) writeCase(writer, result);
  writer.writeEndDocument();
}

await writeXML(process.stdout, (writer) => writeReport(writer, RESULTS), {
  indent: 2,
  cdataElements: ['failure', 'system-out'],
  // A stray control character may be why a test failed, so it stays visible.
  invalidCharacters: (code) => `\\u${code.toString(16).padStart(4, '0')}`,
});
