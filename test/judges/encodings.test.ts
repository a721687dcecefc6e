import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createReader, createStringWriter } from 'xmlwright';
import { createDecoder } from '../../src/encoding/decoding.js';
import { LEGACY_PROFILES } from '../../src/encoding/legacy-profiles.js';

const NAMES = ['UTF-8', 'UTF-16', 'UTF-16LE', 'UTF-16BE', 'ISO-8859-1', 'US-ASCII'].concat(
  LEGACY_PROFILES.map(({ name }) => name),
);
const NOT_IN_THE_JDK = ['ISO-8859-10', 'ISO-8859-14', 'VISCII', 'hp-roman8', 'PT154', 'macintosh'];

function range(first: number, last: number, step = 1): string[] {
  return Array.from({ length: (last - first) / step + 1 }, (_, index) => String.fromCodePoint(first + index * step));
}

const letters = [...range(0x41, 0x7a), ...range(0xc0, 0x1b0), ...range(0x5d0, 0x5f2)];
const marks = [...range(0x300, 0x30c), '\u0323', ...range(0x5b0, 0x5c3)];
const TEXT = [
  '\t\n\r',
  range(0x20, 0xd7ff),
  range(0xe000, 0xfffd),
  // Big5-HKSCS and GB18030 have short codes for characters of this plane.
  range(0x20000, 0x2ffff),
  range(0x10000, 0x10ffff, 257),
  // Some decoders compose a letter with the mark after it.
  letters.flatMap((letter) => marks.map((mark) => letter + mark)),
]
  .flat()
  .join('');

const write = (encoding: string) => createStringWriter({ encoding }).writeElement('r', TEXT).toBytes();

/** The first character that did not read back, which says more than a diff of all of them. */
function firstChange(text: string): string | undefined {
  if (text === TEXT) return undefined;
  const read = [...text];
  return (
    [...TEXT]
      .find((character, at) => read[at] !== character)
      ?.codePointAt(0)
      ?.toString(16) ?? 'the end'
  );
}

const folder = mkdtempSync(join(tmpdir(), 'xmlwright-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each(NAMES)('every character written in %s reads back in xmllint', (encoding) => {
  const options = { input: write(encoding), maxBuffer: 1 << 26 };
  const text = execFileSync('xmllint', ['--xpath', 'string(/r)', '-'], options).toString();
  expect(firstChange(text.replace(/\n$/, ''))).toBeUndefined();
});

test.each(NAMES)('every character written in %s reads back in our reader', (encoding) => {
  const reader = createReader(write(encoding));
  while (reader.next() !== 'startElement');
  expect(firstChange(reader.getElementText())).toBeUndefined();
});

test('every character reads back through the charsets of the JDK', () => {
  const names = NAMES.filter((name) => !NOT_IN_THE_JDK.includes(name));
  for (const name of names) writeFileSync(join(folder, name), write(name));
  writeFileSync(
    join(folder, 'Read.java'),
    `import java.io.*;
    import java.nio.file.*;
    class Read {
      public static void main(String[] names) throws Exception {
        for (String name : names) {
          var input = new InputStreamReader(new FileInputStream(name), name);
          var reader = javax.xml.stream.XMLInputFactory.newDefaultFactory().createXMLStreamReader(input);
          reader.nextTag();
          Files.writeString(Path.of(name + ".txt"), reader.getElementText());
        }
      }
    }`,
  );
  execFileSync('java', ['Read.java', ...names], { cwd: folder });
  const changes = names.map((name) => [name, firstChange(readFileSync(join(folder, `${name}.txt`), 'utf8'))]);
  expect(changes.filter(([, change]) => change)).toEqual([]);
});

test('the manual lists every charset', () => {
  const page = readFileSync(new URL('../../docs/encodings.md', import.meta.url), 'utf8');
  expect(NAMES.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

/** Bytes that libxml2 reads otherwise than the JDK, or than the vendor. A reference says which of the two is meant. */
const DISPUTED_BYTES = {
  Shift_JIS: /^(5c|7e)$/,
  macintosh: /^(c6|f0)$/,
  GB18030: /^(a3a0|fe(5[123]|6c|76|91))$/,
  Big5: /^(c[678]..|f9fe)$/,
};

test.each(LEGACY_PROFILES.map(({ name }) => name))('what iconv and our reader both read in %s is the same', (name) => {
  const bytes = (from: number) => Array.from({ length: 256 - from }, (_, at) => (from + at).toString(16));
  const pairs = /JIS|31J|EUC|GB|Big5/.test(name)
    ? bytes(0x81).flatMap((lead) => bytes(0x40).map((trail) => lead + trail))
    : [];
  const ours = [...bytes(0x21), ...pairs].flatMap((hex) => {
    try {
      const text = createDecoder(name).decode(Buffer.from(hex, 'hex'), true);
      return [...text].length === 1 && !DISPUTED_BYTES[name]?.test(hex) ? [[hex, text]] : [];
    } catch {
      return [];
    }
  });
  // After bytes that it cannot read, iconv may also drop a space.
  const input = Buffer.from(ours.map(([hex]) => `${hex}20200a`).join(''), 'hex');
  const lines = spawnSync('iconv', ['-c', '-f', name, '-t', 'UTF-8'], { input }).stdout.toString().split('\n');
  expect(lines).toHaveLength(ours.length + 1);
  const isRead = (hex: string) =>
    spawnSync('iconv', ['-f', name, '-t', 'UTF-8'], { input: Buffer.from(hex, 'hex') }).status === 0;
  const others = ours.filter(([, text], at) => /^[^ -~｡-ﾟ] {2}$/u.test(lines[at]) && lines[at] !== `${text}  `);
  expect(others.filter(([hex]) => isRead(hex))).toEqual([]);
});
