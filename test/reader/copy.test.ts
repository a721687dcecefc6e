import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import {
  copyAll,
  copyElement,
  copyEvent,
  createReader,
  createStreamReader,
  createStreamWriter,
  createStringWriter,
  type PipeOptions,
  pipeXML,
  type ReaderOptions,
  type XMLElement,
} from 'xmlwright';
import { chunksOf, withCode } from './events.js';

function copy(input: string | Uint8Array, options?: Parameters<typeof createStringWriter>[0], read?: ReaderOptions) {
  const writer = createStringWriter(options);
  copyAll(createReader(input, read), writer);
  return writer.toString();
}

async function pipe(text: string, transform?: PipeOptions['transform']): Promise<string> {
  const writer = createStringWriter();
  await pipeXML(chunksOf(text, 1), writer, { transform });
  return writer.toString();
}

describe('a copy', () => {
  test.each([
    '<r/>',
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<!--c-->\n<r><![CDATA[<]]><?p d?></r>\n',
    '<?xml version="1.1" encoding="UTF-8"?><r xmlns:p="u:">&#x1;<a xmlns:p=""/></r>',
    '<r b="1" xmlns:p="u:" a="&#xA;" xmlns:q="u:" q:a="2"><q:x/><p:y xmlns:p="u:"></p:y></r>',
    '<r xmlns="u:"><a xmlns="" xml:lang="en"/></r>',
    '<!DOCTYPE r [<!ATTLIST r d CDATA "1" xmlns CDATA "u:">]><r><a/></r>',
    "<!DOCTYPE r  SYSTEM 'r.dtd'><r>&unknown;</r>",
  ])('of %j is the same text', async (text) => {
    expect([copy(text), await pipe(text), await pipe(text, copyEvent)]).toEqual([text, text, text]);
  });

  test("names the writer's encoding", () => {
    const bytes = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'latin1');
    expect(copy(bytes)).toBe('<?xml version="1.0" encoding="UTF-8"?><r>é</r>');
  });

  test('has the defaults where it lacks the DOCTYPE', () => {
    const text = '<!DOCTYPE r [<!ATTLIST r d CDATA "1" xmlns CDATA "u:">]><r/>';
    expect(copy(text, { omitDocumentType: true })).toBe('<r d="1" xmlns="u:"/>');
  });

  test('keeps references that are not expanded, or their text where it lacks the DOCTYPE', () => {
    const text = '<!DOCTYPE r [<!ENTITY e "x">]><r>&e;</r>';
    expect(copy(text, {}, { expandEntities: false })).toBe(text);
    expect(copy(text, { fragment: true }, { expandEntities: false })).toBe('<r>x</r>');
  });

  test('into an open element or a fragment merges documents', async () => {
    const text = '<?xml version="1.0"?>\n<!DOCTYPE a [<!ATTLIST a d CDATA "1">]>\n<!--c--><a/>\n';
    const writer = createStringWriter().writeDTD('<!DOCTYPE all>').writeStartElement('all');
    copyAll(createReader(text), writer);
    await copyAll(createStreamReader([text]), writer);
    expect(writer.writeEndElement().toString()).toBe('<!DOCTYPE all><all><!--c--><a d="1"/><!--c--><a d="1"/></all>');
    expect(copy(text, { fragment: true })).toBe('<!--c--><a d="1"/>');
  });

  test("follows a prolog of the caller's", () => {
    const writer = createStringWriter().writeComment('generated');
    copyAll(createReader('<?xml version="1.0"?><r/>'), writer);
    expect(writer.toString()).toBe('<!--generated--><r/>');
  });

  test('can go to two writers at once', () => {
    const reader = createReader('<r><a/></r>');
    const writers = [createStringWriter(), createStringWriter().writeStartElement('w')];
    for (const _ of reader) for (const writer of writers) copyEvent(reader, writer);
    expect(writers.map((w) => w.writeEndDocument().toString())).toEqual(['<r><a/></r>', '<w><r><a/></r></w>']);
  });

  test('needs a reader at an event, and then a writer', () => {
    expect(() => copyEvent(createReader('<r/>'), createStringWriter())).toThrow(withCode('invalid-state'));
    expect(() => copyElement(createReader('<r/>'), createStringWriter())).toThrow(withCode('invalid-state'));
    expect(() => copyAll(createStringWriter() as never, createReader('') as never)).toThrow(withCode('invalid-value'));
  });
});

describe('an element taken out', () => {
  const text = '<r xmlns="u:a" xmlns:xs="u:xs" xmlns:p="u:1"><a xmlns:p="u:2" t="xs:int">1<b/><c></c></a></r>';
  const expected = '<a xmlns="u:a" xmlns:xs="u:xs" xmlns:p="u:2" t="xs:int">1<b/><c></c></a>';

  function atElement() {
    const reader = createReader(text);
    reader.nextTag();
    reader.nextTag();
    return reader;
  }

  function written(element: XMLElement): string {
    const writer = createStringWriter();
    element.writeTo(writer);
    return writer.toString();
  }

  test('by copyElement brings the bindings in scope', async () => {
    const writers = [createStringWriter(), createStringWriter()];
    copyElement(atElement(), writers[0]);
    const reader = createStreamReader(chunksOf(text, 1));
    await reader.nextTag();
    await reader.nextTag();
    await copyElement(reader, writers[1]);
    expect([...writers.map(String), reader.eventType]).toEqual([expected, expected, 'endElement']);
  });

  test('as a tree brings them too, and so does its child', () => {
    const element = atElement().readElement();
    expect(written(element)).toBe(expected);
    expect(written(element.children[1] as XMLElement)).toBe('<b xmlns="u:a" xmlns:xs="u:xs" xmlns:p="u:2"/>');
  });

  test('as a tree is written with the changes made to it', () => {
    const reader = createReader('<r a="1"><b xmlns:p="u:"><c t="p:x"/></b></r>');
    reader.nextTag();
    const element = reader.readElement();
    element.attributes.a = '<';
    element.children.splice(0, 1, '&', (element.children[0] as XMLElement).children[0]);
    expect(written(element)).toBe('<r a="&lt;">&amp;<c xmlns:p="u:" t="p:x"/></r>');
  });

  test('and put back in its place repeats no binding', async () => {
    const result = await pipe(text, (reader, writer) =>
      (reader.name === 'a' ? copyElement : copyEvent)(reader, writer),
    );
    expect(result).toBe(text);
  });
});

describe('a transform', () => {
  const text = '<r><a><a>1</a><b/></a></r>';
  /** Changes the start tag of the inner `a`, and copies all else. */
  const atInner = (change: NonNullable<PipeOptions['transform']>) =>
    pipe(text, (reader, writer) =>
      (reader.eventType === 'startElement' && reader.name === 'a' && reader.depth === 3 ? change : copyEvent)(
        reader,
        writer,
      ),
    );

  test('can drop an element', async () => {
    expect(await atInner((reader) => reader.skipElement())).toBe('<r><a><b/></a></r>');
  });

  test('can replace an element', async () => {
    const result = await atInner(async (reader, writer) =>
      writer.writeElement('n', `${await reader.getElementText()}0`),
    );
    expect(result).toBe('<r><a><n>10</n><b/></a></r>');
  });

  test('can replace a start tag, or add to it', async () => {
    expect(await atInner((_, writer) => writer.writeStartElement('n'))).toBe('<r><a><n>1</n><b/></a></r>');
    const added = await atInner((reader, writer) => {
      copyEvent(reader, writer);
      writer.writeAttribute('x', 1);
    });
    expect(added).toBe('<r><a><a x="1">1</a><b/></a></r>');
  });

  test('can copy a start tag and write the rest itself', async () => {
    const result = await atInner(async (reader, writer) => {
      copyEvent(reader, writer);
      writer.writeCharacters(`${await reader.getElementText()}0`).writeEndElement();
    });
    expect(result).toBe('<r><a><a>10</a><b/></a></r>');
  });

  test('can unwrap an element by dropping both tags', async () => {
    expect(await pipe(text, (reader, writer) => reader.name === 'a' || copyEvent(reader, writer))).toBe('<r>1<b/></r>');
  });

  test.each<[string, NonNullable<PipeOptions['transform']>]>([
    ['drops only the start tag', () => {}],
    ['writes a whole element for a start tag', (_, writer) => writer.writeElement('a', 2)],
    ['leaves an element of its own open', (_, writer) => writer.writeStartElement('x').writeStartElement('y')],
    ['does not return the promise of a move', (reader) => void reader.skipElement().catch(() => {})],
  ])('that %s is stopped', async (_, change) => {
    await expect(atInner(change)).rejects.toEqual(withCode('invalid-state'));
  });

  test("cannot end the caller's element by dropping the start of the root", async () => {
    const writer = createStringWriter().writeStartElement('all');
    const piping = pipeXML(['<r/>'], writer, {
      transform: (reader) => reader.eventType === 'endElement' && copyEvent(reader, writer),
    });
    await expect(piping).rejects.toEqual(withCode('invalid-state'));
    expect(writer.depth).toBe(1);
  });

  test('that throws releases the source', async () => {
    const source = Readable.from(['<r>', ...Array<string>(100).fill('<a/>')]);
    const transform = () => Promise.reject(new Error('mine'));
    await expect(pipeXML(source, createStringWriter(), { transform })).rejects.toThrow('mine');
    expect(source.destroyed).toBe(true);
  });

  test('must be given as an option', async () => {
    await expect(pipeXML([], createStringWriter(), copyEvent as never)).rejects.toEqual(withCode('invalid-option'));
  });
});

test.each(['pipeXML', 'copyAll'])('%s reads no faster than the target takes', async (helper) => {
  let read = 0;
  let taken = 0;
  let lead = 0;
  function* source() {
    yield '<r>';
    for (; read < 8_000_000; read += 8000) {
      lead = Math.max(lead, read - taken);
      yield '<a>x</a>'.repeat(1000);
    }
    yield '</r>';
  }
  const writer = createStreamWriter(async (chunk: Uint8Array) => {
    await new Promise((resolve) => setImmediate(resolve));
    taken += chunk.length;
  });
  await (helper === 'pipeXML' ? pipeXML(source(), writer) : copyAll(createStreamReader(source()), writer));
  await writer.close();
  expect(taken).toBe(8_000_007);
  expect(lead).toBeLessThan(1_500_000);
});

test('an indenting copy heeds an xml:space that the DOCTYPE gives', () => {
  const writer = createStringWriter({ indent: 1 });
  const doctype = '<!DOCTYPE r [<!ATTLIST pre xml:space (preserve) #FIXED "preserve">]>';
  copyAll(createReader(`${doctype}<r><pre><b/><b/></pre></r>`), writer);
  expect(writer.toString()).toBe(`${doctype}\n<r>\n <pre><b/><b/></pre>\n</r>\n`);
});
