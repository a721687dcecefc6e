import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { play, randomCalls, randomDocument, randomOptions } from '../support/random-calls.js';
import { saxesEvents } from '../support/saxes-events.js';

const END = [['writeEndDocument']];

function run(calls, options = {}) {
  const writer = createStringWriter(options);
  const codes = play(writer, [...calls, ...END]);
  return { codes, output: codes.at(-1) ? undefined : writer.toString() };
}

/** What must hold of a name when it is read back: a typed one keeps its spelling, any other its namespace. */
function expectedName(given, isAttribute = false) {
  const [first, second, third] = given;
  if (given.length === 2) return { uri: first, local: second };
  if (given.length === 3 && isAttribute) return { uri: second, local: third };
  if (given.length === 3) return { uri: third, name: first ? `${first}:${second}` : second };
  return typeof first === 'string' ? { name: first } : { uri: first.namespaceURI, local: first.localName };
}

/** The events that accepted calls stand for. */
function expectedEvents(calls) {
  const events = [];
  let depth = 0;
  let tag;
  const start = (name) => {
    tag = { type: 'start', ...expectedName(name), attributes: [], declarations: [] };
    events.push(tag);
  };
  const attributes = (record = {}) => {
    for (const [name, value] of Object.entries(record)) if (value !== null) tag.attributes.push({ name, value });
  };
  const text = (value) => {
    if (value === '' || depth === 0) return;
    if (events.at(-1).type === 'text') events.at(-1).text += value;
    else events.push({ type: 'text', text: value });
  };
  // No reference can stand in a comment or an instruction, so a parser normalises their line ends.
  const literal = (value) => value.replace(/\r\n?/g, '\n');
  for (const [method, ...given] of calls) {
    if (method === 'writeStartElement') {
      start(given);
      depth++;
    } else if (method === 'writeEmptyElement') {
      start(given);
      events.push({ type: 'end' });
    } else if (method === 'writeElement') {
      start([given[0]]);
      attributes(given[2]);
      depth++;
      text(given[1]);
      depth--;
      events.push({ type: 'end' });
    } else if (method.endsWith('EndElement')) {
      events.push({ type: 'end' });
      depth--;
    } else if (method === 'writeAttribute') {
      tag.attributes.push({ ...expectedName(given.slice(0, -1), true), value: given.at(-1) });
    } else if (method === 'writeAttributes') attributes(given[0]);
    else if (method === 'writeNamespace') tag.declarations.push(given);
    else if (method === 'writeCharacters' || method === 'writeCData') text(given[0]);
    else if (method === 'writeComment') events.push({ type: 'comment', text: literal(given[0]) });
    else if (method === 'writeProcessingInstruction') {
      events.push({ type: 'instruction', target: given[0], text: literal(given[1]).replace(/^[ \t\n]+/, '') });
    }
  }
  return [...events, ...Array(depth).fill({ type: 'end' })];
}

test('saxes reads back exactly what was accepted', () => {
  fc.assert(
    fc.property(randomDocument, (calls) => {
      const { codes, output } = run(calls);
      fc.pre(output !== undefined);
      const expected = expectedEvents(calls.filter((_, index) => !codes[index]));
      const isDeclaration = ({ name }) => /^xmlns(:|$)/.test(name);
      const read = saxesEvents(output);
      expect(read.map((e) => ({ ...e, attributes: e.attributes?.filter((a) => !isDeclaration(a)) }))).toMatchObject(
        expected.map(({ declarations: _, ...event }) => event),
      );
      for (const [index, { declarations = [] }] of expected.entries()) {
        for (const [prefix, value] of declarations) {
          const name = prefix ? `xmlns:${prefix}` : 'xmlns';
          expect(read[index].attributes).toContainEqual(expect.objectContaining({ name, value }));
        }
      }
    }),
    propertyRuns(1500),
  );
});

const withIndent = fc
  .tuple(randomOptions, fc.constantFrom({}, {}, { indent: 2 }, { indent: 1, lineWidth: 20 }))
  .map(([options, more]) => ({ ...options, ...more }));

test('rejected calls leave no trace, under any options', () => {
  fc.assert(
    fc.property(randomDocument, withIndent, (calls, options) => {
      const { codes, output } = run(calls, options);
      const again = run(
        calls.filter((_, index) => !codes[index]),
        options,
      );
      expect(again.codes.slice(0, -1).filter(Boolean)).toEqual([]);
      expect(again.output).toBe(output);
      if (output !== undefined && !options.fragment) saxesEvents(output);
    }),
    propertyRuns(1000),
  );
});

test('the fast path gives the output and the errors of the general one', () => {
  fc.assert(
    fc.property(randomDocument, withIndent, (calls, options) => {
      // A trace needs every event, so it turns the fast path off.
      expect(run(calls, options)).toEqual(run(calls, { ...options, trace: () => {} }));
    }),
    propertyRuns(2000),
  );
});

test('the paths also agree past the end of a chunk and of the look-ahead', () => {
  const filler = fc.integer({ min: 65_300, max: 65_600 }).map((size) => ['writeElement', 'f', 'x'.repeat(size)]);
  fc.assert(
    fc.property(randomDocument, filler, fc.nat(8), withIndent, (calls, fill, at, options) => {
      const all = calls.toSpliced(at + 1, 0, fill, ['writeElement', 'g', 'x'.repeat(200)]);
      const [fast, general] = [options, { ...options, trace: () => {} }].map((given) => run(all, given));
      expect(fast.codes).toEqual(general.codes);
      expect(fast.output?.replace(/x{1000,}/, 'x')).toBe(general.output?.replace(/x{1000,}/, 'x'));
    }),
    propertyRuns(500),
  );
});

test('writers that are used in turn do not disturb each other', () => {
  fc.assert(
    fc.property(randomDocument, randomDocument, randomOptions, (first, second, options) => {
      const writers = [createStringWriter(), createStringWriter(options)];
      for (let index = 0; index < Math.max(first.length, second.length); index++) {
        play(writers[0], first.slice(index, index + 1));
        play(writers[1], second.slice(index, index + 1));
      }
      const outputs = writers.map((writer) => (play(writer, END)[0] ? undefined : writer.toString()));
      expect(outputs).toEqual([run(first).output, run(second, options).output]);
    }),
    propertyRuns(300),
  );
});

test('the paths also agree on records that are indented', () => {
  const opening = [
    ['writeStartElement', 'r'],
    ['writeNamespace', 'p', 'urn:a'],
    ['writeElement', 'f', 'x'.repeat(70_000)],
    ['writeElement', 'f', ''],
  ];
  fc.assert(
    fc.property(randomCalls, randomOptions, (calls, options) => {
      const [fast, general] = [{}, { trace: () => {} }].map((more) =>
        run([...opening, ...calls], { ...options, indent: 1, ...more }),
      );
      expect(fast.codes).toEqual(general.codes);
      expect(fast.output?.slice(70_000)).toBe(general.output?.slice(70_000));
    }),
    propertyRuns(1000),
  );
});
