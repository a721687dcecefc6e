import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { loadSchema } from 'xmlwright/node';
import { MAIN } from '../cli/run.js';
import { meaningOf } from '../schema/bind/meaning.js';
import { typeErrors } from '../schema/generate/modules.js';
import { bundleForBrowser } from '../support/bundle.js';
import { launchChromium } from '../support/chromium.js';
import { inEmptyFolder } from '../support/programs.js';

const DATA = '../shared/data';

/** Unpacks the W3C suite, and reads and writes back each of its valid documents. */
async function roundTrips(folder) {
  execFileSync('tar', ['xzf', `${DATA}/xsdtests/cases.tar.gz`, '-C', folder]);
  const outcomes = { same: 0, changed: [], thrown: [] };
  for (const { schemas, valid, instances } of JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8'))) {
    const paths = Object.keys(instances).filter((path) => valid && instances[path]);
    if (paths.length === 0) continue;
    const files = schemas.map((path) => join(folder, path));
    // What is refused here counts against the validator, whose verdicts are tested apart.
    const schema = await loadSchema(files, { integers: 'bigint' }).catch(() => undefined);
    for (const path of paths) {
      const bytes = readFileSync(join(folder, path));
      if (!schema || schema.validate(bytes).length > 0) continue;
      try {
        const written = schema.stringify(schema.parse(bytes));
        if (isDeepStrictEqual(meaningOf(schema, written), meaningOf(schema, bytes))) outcomes.same++;
        else outcomes.changed.push(path);
      } catch (error) {
        outcomes.thrown.push(`${path}: ${error}`);
      }
    }
  }
  return outcomes;
}

test('each valid document of the W3C suite is read and written back, still valid and equal in value', async () => {
  const outcomes = await inEmptyFolder(roundTrips);
  expect(outcomes).toMatchObject({ changed: [], thrown: [] });
  expect(outcomes.same).toBeGreaterThan(11_000);
}, 600_000);

test('the module for a UBL invoice passes the type checker, and runs in Chromium', async ({ annotate }) => {
  const words = [MAIN, 'types', `${DATA}/schemas/ubl-2.1/xsd/maindoc/UBL-Invoice-2.1.xsd`];
  const source = execFileSync(process.execPath, words, { encoding: 'utf8', maxBuffer: 1 << 26 });
  const program = 'export const copy = (text: string): string => schema.stringify(schema.parse(text));\n';
  expect(typeErrors('ubl', { 'invoice.ts': source + program })).toEqual([]);

  const { code } = await bundleForBrowser(transformSync(source, { loader: 'ts' }).code);
  const text = readFileSync(`${DATA}/schemas/ubl-2.1/instances/UBL-Invoice-2.1-Example.xml`, 'utf8');
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const { total, written, startUp } = await page.evaluate(`(async (code, text) => {
      const url = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
      const start = performance.now();
      const { schema } = await import(url);
      const startUp = performance.now() - start;
      const { Invoice } = schema.parse(text);
      return { total: Invoice.LegalMonetaryTotal.PayableAmount, written: schema.stringify({ Invoice }), startUp };
    })(${JSON.stringify(code)}, ${JSON.stringify(text)})`);
    expect(total).toEqual({ '@currencyID': 'EUR', '#text': '729' });
    const lint = ['--nonet', '--noout', '--schema', words[2], '-'];
    expect(() => execFileSync('xmllint', lint, { input: written, stdio: 'pipe' })).not.toThrow();
    const sizes = `${Buffer.byteLength(code)} bytes minified, ${gzipSync(code).length} gzipped`;
    await annotate(`The bundle has ${sizes}, and starts in ${Math.round(startUp)} ms`);
  } finally {
    await browser.close();
  }
});
