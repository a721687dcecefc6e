import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyAll, createReader, createStringWriter, type XMLCursor, type XMLStreamWriter } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { cut, damaged, places } from './damage.js';
import { comparable, describeEvent, readChunks, readWhole } from './events.js';

const CHARACTERS = [...'ab <>&"\']-?!;\t\n\ré€😀\x85\u2028\ufeff'];
const textOf = (characters: string[]) => fc.string({ unit: fc.constantFrom(...characters), minLength: 1 });
const text = textOf(CHARACTERS);
const plain = textOf([...'ab<>&"\']!']);
const name = fc.constantFrom('a', 'ab', 'b', 'a-b', '_1');

type Node =
  | { kind: 'characters' | 'comment' | 'instruction'; text: string }
  | { kind: 'element'; name: string; uri: string; attributes: Record<string, string>; children: Node[] };

const { element } = fc.letrec<{ element: Node; node: Node }>((tie) => ({
  element: fc.record({
    kind: fc.constant('element' as const),
    name,
    uri: fc.constantFrom('', 'u:1', 'u:é&'),
    attributes: fc.dictionary(name, text, { maxKeys: 3 }),
    children: fc.array(tie('node'), { maxLength: 4 }),
  }),
  node: fc.oneof(
    { maxDepth: 3 },
    fc.record({ kind: fc.constant('characters' as const), text }),
    fc.record({ kind: fc.constantFrom('comment' as const, 'instruction' as const), text: plain }),
    tie('element'),
  ),
}));

/** Writes `node`, and adds to `events` what a reader must then report. */
function write(node: Node, writer: XMLStreamWriter, events: string[]): void {
  if (node.kind === 'element') {
    writer.writeStartElement(node.uri, node.name).writeAttributes(node.attributes);
    events.push(
      `${node.uri}<${[node.name, ...Object.entries(node.attributes).map((pair) => pair.join('='))].join(' ')}`,
    );
    for (const child of node.children) write(child, writer, events);
    writer.writeEndElement();
    events.push(`${node.uri}/${node.name}`);
  } else if (node.kind === 'characters') {
    writer.writeCharacters(node.text);
    events.push((events.at(-1)?.startsWith('characters ') ? events.pop() : 'characters ') + node.text);
  } else if (node.kind === 'comment') {
    writer.writeComment(node.text);
    events.push(`comment ${node.text}`);
  } else {
    writer.writeProcessingInstruction('p', node.text);
    events.push(`?p ${node.text}`);
  }
}

test('what the writer writes is read back, in every built-in encoding and cut at any bytes', async () => {
  const encoding = fc.constantFrom('UTF-8', 'UTF-16', 'UTF-16LE', 'UTF-16BE', 'ISO-8859-1', 'US-ASCII');
  const version = fc.constantFrom('1.0' as const, '1.1' as const);
  const property = fc.asyncProperty(element, encoding, version, places, async (root, encoding, version, places) => {
    const writer = createStringWriter({ encoding, version });
    const events = ['startDocument'];
    write(root, writer, events);
    events.push('endDocument');
    const describe = (reader: XMLCursor) => reader.namespaceURI + describeEvent(reader);
    expect(readWhole(writer.toBytes(), {}, describe)).toEqual({ events });
    expect(await readChunks(cut(writer.toBytes(), places), {}, describe)).toEqual({ events });
  });
  await fc.assert(property, propertyRuns(300));
});

test('a damaged document gives the same events or XMLError however it is cut', async () => {
  const describe = (reader: XMLCursor) => describeEvent(reader) + JSON.stringify(reader.location);
  const options = fc.record({ expandEntities: fc.boolean() });
  const property = fc.asyncProperty(damaged, fc.boolean(), options, places, async (text, isBytes, options, places) => {
    const input = isBytes ? Buffer.from(text) : text;
    const whole = readWhole(input, options, describe);
    expect(comparable(await readChunks(cut(input, places), options, describe))).toEqual(comparable(whole));
    if (whole.error) expect(whole.error.line).toBeGreaterThan(0);
  });
  await fc.assert(property, propertyRuns(3000));
});

test('a document is well-formed or not, whether its entities are expanded or not', () => {
  const isWellFormed = (text: string, expandEntities: boolean) =>
    readWhole(text, { expandEntities }).error?.code !== 'not-well-formed';
  const property = fc.property(damaged, (text) => {
    fc.pre(readWhole(text).error?.code !== 'undeclared-entity');
    expect(isWellFormed(text, false)).toBe(isWellFormed(text, true));
  });
  fc.assert(property, propertyRuns(2000));
});

test('whatever the reader accepts can be copied, and the copy reads the same', () => {
  const property = fc.property(damaged, (text) => {
    const { events, error } = readWhole(text);
    if (error) return;
    const writer = createStringWriter();
    copyAll(createReader(text), writer);
    expect(readWhole(writer.toString())).toEqual({ events });
  });
  fc.assert(property, propertyRuns(2000));
});

test('any bytes give events or an XMLError', () => {
  const start = fc.constantFrom('', '<r>', '\xff\xfe<\0r\0>\0', '<?xml version="1.0" encoding="Shift_JIS"?><r>');
  const property = fc.property(start, fc.uint8Array(), (start, bytes) => {
    readWhole(Buffer.concat([Buffer.from(start, 'latin1'), bytes]));
  });
  fc.assert(property, propertyRuns(300));
});
