import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter, XMLError, xml } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { awkwardText, openingCalls, randomCalls, randomOptions } from '../support/random-calls.js';
import { recordingSchema } from '../support/recording-schema.js';
import { saxesEvents } from '../support/saxes-events.js';

class UserError extends Error {}

/** What the user's code does in the middle of a call. */
const HABITS = {
  throws() {
    throw new UserError('thrown');
  },
  writes: (w) => w.writeElement('log', 'x'),
  writesAndCatches(w) {
    try {
      w.writeComment('log');
    } catch {}
  },
  looks: (w) => [w.depth, w.getPrefix('urn:a')],
};

/** The places where a call runs the user's code, which `code` stands for. */
const PLACES = {
  record: (w, code, text) =>
    w.writeElement('e', text, {
      id: 1,
      get b() {
        return code(text);
      },
    }),
  attributes: (w, code, text) =>
    w.writeAttributes({
      id: 1,
      get b() {
        return code(text);
      },
    }),
  name: (w, code) =>
    w.writeStartElement({
      namespaceURI: 'urn:a',
      get localName() {
        return code('n');
      },
    }),
  date: (w, code, text) => w.writeCharacters(Object.assign(new Date(0), { toISOString: () => code(text) })),
  iterator: (w, code, text) =>
    xml`<e a="1">${{
      *[Symbol.iterator]() {
        yield code(text);
      },
    }}</e>`.writeTo(w),
  array: (w, code, text) => xml`<e>${Object.defineProperty(['x'], 1, { get: () => code(text) })}</e>`.writeTo(w),
};

/** Calls that are more than one method of the writer. */
const COMPOUND = {
  userCode: (w, place, habit, text) => PLACES[place](w, (result) => [HABITS[habit](w), result][1], text),
  template: (w, text, value) => xml`<b a="${value}"><c>${text}</c>${value && xml`<a/>`}</b>`.writeTo(w),
  complete: (w) => w.completeStartTag(),
  lookUp: (w) => ['urn:a', 'urn:b', ''].map((uri) => [...w.getNamespaceContext().getPrefixes(uri)]).join('|'),
  atomically(w, calls, ending) {
    const outcomes = [];
    const { depth } = w;
    w.atomically(() => {
      outcomes.push(...play(w, calls));
      if (ending === 'throws') throw new UserError(JSON.stringify(outcomes));
      while (ending === 'ends' && w.depth > depth) w.writeEndElement();
    });
    return JSON.stringify(outcomes);
  },
};

/** Makes the calls, and gives what each threw, with its path and its whole message. */
function play(writer, calls) {
  return calls.map(([method, ...given]) => {
    try {
      const result = COMPOUND[method] ? COMPOUND[method](writer, ...given) : writer[method](...given);
      return { result: result === writer ? undefined : result };
    } catch (error) {
      if (!(error instanceof XMLError || error instanceof UserError)) throw error;
      return { fault: [error.code, error.path, error.message] };
    }
  });
}

const keyOf = (object) => fc.constantFrom(...Object.keys(object));
const htmlName = fc.constantFrom(
  'p',
  'br',
  'select',
  'table',
  'td',
  'script',
  'svg',
  'head',
  'html',
  'noscript',
  'pre',
);
const { calls } = fc.letrec((tie) => ({
  calls: fc
    .array(
      fc.oneof(
        { maxDepth: 2 },
        { weight: 6, arbitrary: randomCalls.map((some) => some.slice(0, 8)) },
        {
          weight: 2,
          arbitrary: fc.tuple(fc.tuple(fc.constant('userCode'), keyOf(PLACES), keyOf(HABITS), awkwardText)),
        },
        fc.tuple(fc.tuple(fc.constant('template'), awkwardText, fc.option(awkwardText))),
        fc.tuple(fc.tuple(fc.constant('writeStartElement'), htmlName)),
        fc.constantFrom(
          [['lookUp']],
          [['complete']],
          [['preserveSpace']],
          [['writeCharacters', Uint8Array.of(1, 2)]],
          [['writeEndElement', 'a']],
        ),
        fc.constantFrom([['writeElement', 'f', 'x'.repeat(33_000)]], [['writeAttribute', 'xml:space', 'preserve']]),
        {
          weight: 3,
          arbitrary: fc.tuple(
            fc.tuple(fc.constant('atomically'), tie('calls'), fc.constantFrom('ends', 'ends', 'throws', 'leaves')),
          ),
        },
      ),
      { maxLength: 7 },
    )
    .map((groups) => groups.flat()),
}));
const documents = fc.tuple(openingCalls, calls, calls).map((groups) => groups.flat());
const markupOptions = fc
  .tuple(randomOptions, fc.constantFrom({}, {}, { indent: 2 }, { indent: 2 }, { method: 'html' }, { method: 'xhtml' }))
  .map(([options, more]) => ({ ...options, ...more }));
const canonicalOptions = fc.record({
  method: fc.constantFrom('c14n', 'exc-c14n', 'exc-c14n-with-comments'),
  fragment: fc.boolean(),
  inclusivePrefixes: fc.constantFrom([], ['p']),
});
const allOptions = fc.oneof({ weight: 4, arbitrary: markupOptions }, canonicalOptions);

function run(given, options, validates) {
  const schema = validates ? recordingSchema() : undefined;
  const writer = createStringWriter({ ...options, schema });
  const outcomes = play(writer, [...given, ['writeEndDocument']]);
  expect(schema?.marks ?? []).toEqual([]);
  const output = outcomes.at(-1).fault ? undefined : writer.toString().replace(/x{1000,}/g, 'x');
  return { outcomes, output, validated: schema?.events };
}

test('the two paths give the same output, errors and validation, whatever the user does', () => {
  fc.assert(
    fc.property(documents, allOptions, fc.boolean(), (given, options, validates) => {
      // A trace needs every event, so it turns the fast path off.
      expect(run(given, options, validates)).toEqual(run(given, { ...options, trace: () => {} }, validates));
    }),
    propertyRuns(500),
  );
});

test('a call that throws leaves no trace, and what remains is well-formed', () => {
  fc.assert(
    fc.property(documents, allOptions, fc.boolean(), (given, options, validates) => {
      const { outcomes, output, validated } = run(given, options, validates);
      const accepted = given.filter((_, index) => !outcomes[index].fault);
      expect(run(accepted, options, validates)).toMatchObject({ output, validated });
      if (output !== undefined && !options.fragment && options.method !== 'html') saxesEvents(output);
    }),
    propertyRuns(300),
  );
});

test('the two paths agree on tags that are mostly declarations and prefixed names', () => {
  const [prefix, uri, local] = [
    ['', 'p', 'q'],
    ['urn:a', 'urn:b', ''],
    ['a', 'b'],
  ].map((all) => fc.constantFrom(...all));
  const call = (method, ...parts) => fc.tuple(fc.constant(method), ...parts);
  const typed = fc.constantFrom('a', 'b', 'p:a', 'q:a');
  const some = fc.array(
    fc.oneof(
      call('writeStartElement', prefix, local, uri),
      call('writeStartElement', uri, local),
      call('writeStartElement', typed),
      { weight: 3, arbitrary: call('writeNamespace', prefix, uri) },
      call('writeAttribute', typed, local),
      call('writeAttribute', uri, local, local),
      call('writeAttribute', prefix, uri, local, local),
      call('writeElement', typed, local),
      call('setPrefix', prefix, uri),
      { weight: 2, arbitrary: call('writeEndElement') },
    ),
    { maxLength: 30, size: 'max' },
  );
  fc.assert(
    fc.property(some, fc.oneof(fc.constant({}), canonicalOptions), (given, options) => {
      const all = [['writeStartElement', 'r'], ...given];
      expect(run(all, options)).toEqual(run(all, { ...options, trace: () => {} }));
    }),
    propertyRuns(1000),
  );
});
