import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createStringWriter, pipeXML } from 'xmlwright';
import { chunksOf, comparable, readChunks, readWhole } from '../reader/events.js';

const DATA = '../shared/data';

/** Their faults are in an external subset, which a non-validating processor need not read (XML 1.0 §5.1, §5.2). */
const NEEDS_EXTERNAL_SUBSET = /ibm77n1[345]\.xml$/;

describe('the W3C conformance suite', () => {
  const cases: { path: string; wellFormed: boolean }[] = JSON.parse(readFileSync(`${DATA}/xmlconf/index.json`, 'utf8'));

  test.each(cases.filter(({ path }) => !NEEDS_EXTERNAL_SUBSET.test(path)))(
    '$path is judged rightly whole, a byte at a time, and with entities unexpanded',
    async ({ path, wellFormed }) => {
      const bytes = readFileSync(`${DATA}/xmlconf/${path}`);
      const whole = readWhole(bytes);
      expect(whole.error?.code ?? 'fine').toMatch(wellFormed ? 'fine' : /not-well-formed|unsupported-encoding/);
      expect(comparable(await readChunks(chunksOf(bytes, 1)))).toEqual(comparable(whole));
      expect(readWhole(bytes, { expandEntities: false }).error?.code).toBe(whole.error?.code);
    },
  );
});

describe('real documents', () => {
  const canonical = (input: Uint8Array) =>
    execFileSync('xmllint', ['--nonet', '--c14n', '-'], { input, maxBuffer: 2 ** 28, stdio: 'pipe' }).toString();

  test.each(readdirSync(`${DATA}/real`).filter((name) => name.endsWith('.xml')))(
    '%s, piped in small chunks, means the same to xmllint',
    async (name) => {
      const bytes = readFileSync(`${DATA}/real/${name}`);
      const writer = createStringWriter();
      await pipeXML(chunksOf(bytes, 61), writer);
      expect(canonical(writer.toBytes()) === canonical(bytes)).toBe(true);
    },
  );
});
