import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import {
  copyAll,
  createReader,
  createStringWriter,
  type ReaderOptions,
  type XMLCursor,
  type XMLError,
} from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { cut, damaged, places, SAMPLES } from './damage.js';
import { comparable, readChunks, readWhole } from './events.js';

const PIECES = [
  ...['<', '>', '/', '"', "'", '=', ' ', '\r\n', '&', ';', '-', ']', '[', 'a', 'é', '\0', '\v', '\ud83d', '\ufeff'],
  ...['<a>', '</a>', '<b ', '</b', '<p:c/>', '/>', ' x="1"', ' p:x=', ' xmlns:p="u"', ' xmlns:p=""', ' xmlns="u"'],
  ...['<!--', '-->', '<![CDATA[', ']]>', '<?p ', '?>', '<?xml version="1.0"?>', '<?xml version="1.1"?>'],
  ...['<!DOCTYPE a', '<!DOCTYPE a [<!ENTITY e "', '">]>', ' SYSTEM "s"', '&e;', '&nbsp;', '&#55357;', '&#1;'],
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 30, size: 'max' }).map((pieces) => pieces.join(''));
const inEntity = fc
  .tuple(soup, soup)
  .map(([entity, rest]) => `<!DOCTYPE a [<!ENTITY e "${entity.replace(/["&\0\v\ud83d]/g, '')}">]><a>&e;${rest}&e;`);
const text = fc.oneof(
  damaged,
  soup,
  soup.map((rest) => `<a>${rest}`),
  inEntity,
);
const LABELS = ['UTF-8', 'US-ASCII', 'Shift_JIS', 'EUC-JP', 'windows-1252', 'GB18030'];
const bytes = fc
  .tuple(fc.constantFrom(...LABELS), fc.uint8Array({ maxLength: 40, size: 'max' }), fc.boolean())
  .map(([label, noise, isWide]) => {
    const start = `<?xml version="1.0" encoding="${label}"?><a>`;
    return Buffer.concat([isWide ? Buffer.from(`\ufeff${start}`, 'utf16le') : Buffer.from(start), noise]);
  });
const input = fc.oneof(
  { weight: 3, arbitrary: text },
  { weight: 1, arbitrary: text.map((characters) => Buffer.from(characters)) },
  { weight: 1, arbitrary: bytes },
);
const rarely = fc.nat(3).map((number) => number === 0);
const options = fc.record({
  expandEntities: rarely.map((is) => !is),
  fragment: rarely,
  multipleDocuments: rarely,
});

const describe = (reader: XMLCursor) => JSON.stringify(reader.toEvent());

test('events and repairs do not depend on where the chunks are cut', async () => {
  const limits = fc.option(fc.record({ tokenLength: fc.nat(60), attributes: fc.nat(3) }), { nil: undefined, freq: 2 });
  const property = fc.asyncProperty(input, options, limits, places, async (input, options, limits, places) => {
    const read = async (how: (options: ReaderOptions) => ReturnType<typeof readChunks>) => {
      const repairs: string[] = [];
      const outcome = await how({ ...options, limits, recover: ({ message }) => repairs.push(message) });
      return { outcome: comparable(outcome), repairs };
    };
    const whole = await read(async (options) => readWhole(input, options, describe));
    expect(await read((options) => readChunks(cut(input, places), options, describe))).toEqual(whole);
  });
  await fc.assert(property, propertyRuns(1500));
});

test('the writer accepts the events, and another parser what it writes', () => {
  const property = fc.property(input, fc.boolean(), (input, expandEntities) => {
    const { error } = readWhole(input, { recover: true, expandEntities });
    if (error) {
      expect(error.problem).toMatch(/^The input (is empty|has no root element)/);
      return;
    }
    const writer = createStringWriter({ invalidCharacters: 'replace' });
    try {
      copyAll(createReader(input, { recover: true, expandEntities }), writer);
    } catch (error) {
      // A DOCTYPE with a default that no tag can have is well-formed, so it is given as it is.
      fc.pre(!/^Correct the defaults/.test((error as XMLError).advice));
      throw error;
    }
    const output = writer.toString();
    expect(readWhole(output, { expandEntities }).error?.code).not.toBe('not-well-formed');
    // saxes does not read a DOCTYPE.
    if (!output.includes('<!DOCTYPE')) new SaxesParser({ xmlns: true }).write(output).close();
  });
  fc.assert(property, propertyRuns(2000));
});

test('a document is repaired if and only if it is malformed, and otherwise reads as without recover', () => {
  const whole = fc
    .array(fc.constantFrom(...SAMPLES, '<a/>', '\n', '\ufeff'), { maxLength: 3 })
    .map((all) => all.join(''));
  const property = fc.property(fc.oneof(input, whole), options, (input, options) => {
    let repairs = 0;
    const strict = readWhole(input, options, describe);
    const recovered = readWhole(input, { ...options, recover: () => repairs++ }, describe);
    if (strict.error) expect(repairs > 0 || recovered.error !== undefined).toBe(true);
    else expect({ ...recovered, repairs }).toEqual({ ...strict, repairs: 0 });
  });
  fc.assert(property, propertyRuns(2000));
});
