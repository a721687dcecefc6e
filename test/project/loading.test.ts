import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { ENTRIES } from '../../scripts/entries.js';
import { ENTRY_USES } from '../support/entry-uses.js';
import { runProgram } from '../support/programs.js';

const SPECIFIERS = ENTRIES.map(({ specifier }) => specifier);

/** What a CommonJS script prints. It reaches the built package by its name. */
const printedBy = async (code, ...flags) => (await runProgram(process.execPath, [...flags, '-e', code])).stdout.trim();

/** The sources of all that loading a built ES module loads, by its imports and their source maps. */
function sourcesOf(entry) {
  const files = new Set([entry]);
  const sources = [];
  for (const file of files) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?:.* from )?"(\..*)";$/gm)) {
      files.add(posix.join(file, '..', path));
    }
    const map = existsSync(`${file}.map`) ? JSON.parse(readFileSync(`${file}.map`, 'utf8')) : { sources: [] };
    sources.push(...map.sources.map((source) => posix.join(file, '..', source)));
  }
  return sources;
}

test('the tests of the package have a use of every entry point', () => {
  expect(Object.keys(ENTRY_USES)).toEqual(SPECIFIERS);
});

test('the source maps lead to the sources', () => {
  expect(sourcesOf('dist/src/index.js')).toEqual(
    expect.arrayContaining(['src/errors/errors.ts', 'src/output/pump.ts']),
  );
});

/** The folder of each entry, and those of other entries from which it loads something. */
const USES = {
  src: [],
  'src/node': [],
  'src/object': [],
  'src/edit': [],
  'src/schema': ['src/object'],
  'src/compare': [],
  'src/xpath': [],
  'src/schematron': ['src/xpath'],
  'src/signature': ['src/edit/tokens'],
  'adapters/sax': [],
  'adapters/dom': [],
  'adapters/txml': [],
  'adapters/fast-xml-parser': [],
  'adapters/serializer': ['adapters/sax', 'adapters/dom'],
};

/** What a file loads from the folders of entries and of the command, apart from `allowed`. */
function loadedBeyond(file, allowed) {
  const isIn = (source, folders) => folders.some((folder) => folder !== 'src' && source.startsWith(`${folder}/`));
  return sourcesOf(file).filter((source) => isIn(source, ['src/cli', ...Object.keys(USES)]) && !isIn(source, allowed));
}

test.each(ENTRIES)('$specifier loads no other entry that it does not use', ({ stem }) => {
  const folder = posix.dirname(stem);
  expect(loadedBeyond(`dist/${stem}.js`, [folder, ...USES[folder]])).toEqual([]);
});

test('the command loads the other entries only when it runs what needs them', () => {
  // It lists the names of the algorithms in its help.
  expect(loadedBeyond('dist/src/cli/main.js', ['src/cli', 'src/node'])).toEqual(['src/signature/algorithms.ts']);
});

test('Node has one copy by import and by require', async () => {
  const code = `Promise.all(${JSON.stringify(SPECIFIERS)}.map(async (name) => {
    const [imported, required] = [await import(name), require(name)];
    return Object.keys(imported).filter((key) => imported[key] !== required[key]);
  })).then((keys) => console.log(JSON.stringify(keys.flat())));`;
  expect(await printedBy(code)).toBe('[]');
});

/** Replaces these globals by getters that note their names in `touched`. */
const watching = (names) => `const touched = new Set();
  for (const name of ${JSON.stringify(names)}) {
    const value = globalThis[name];
    Object.defineProperty(globalThis, name, { get: () => (touched.add(name), value) });
  }`;

test('loading touches neither the platform nor iconv-lite, which comes at first use', async () => {
  const globals = ['TextEncoder', 'TextDecoder', 'WebAssembly', 'Buffer', 'process', 'performance', 'URL', 'atob'];
  const code = `require('txml/txml'); require('fast-xml-parser');
    ${watching([...globals, 'setImmediate', 'setTimeout', 'MessageChannel', 'ReadableStream', 'crypto', 'Intl'])}
    for (const name of ${JSON.stringify(SPECIFIERS)}) require(name);
    const hasIconv = () => Object.keys(require.cache).some((file) => file.includes('iconv-lite'));
    const atFirst = [[...touched], hasIconv()];
    require('xmlwright').createStringWriter({ encoding: 'Shift_JIS' });
    console.log(JSON.stringify([...atFirst, hasIconv()]));`;
  expect(await printedBy(code, '--no-experimental-require-module')).toBe('[[],false,true]');
});

const LONG_TEXT = 'a<é€😀'.repeat(9000);
const LONG_DOCUMENT = `<é>${LONG_TEXT.replaceAll('<', '&lt;')}</é>`;
const WRITE_LONG = `const writer = require('xmlwright').createStringWriter().writeElement('é', 'a<é€😀'.repeat(9000));`;

test('the writer needs nothing but the language', async () => {
  const code = `const { log } = console; const { Buffer } = globalThis;
    for (const name of ['TextEncoder', 'TextDecoder', 'WebAssembly', 'Buffer', 'process', 'atob']) delete globalThis[name];
    ${WRITE_LONG} log(writer.toString(), Buffer.from(writer.toBytes()).toString());`;
  expect((await printedBy(code, '--no-experimental-require-module')) === `${LONG_DOCUMENT} ${LONG_DOCUMENT}`).toBe(
    true,
  );
});

test.each([false, true])('with XMLWRIGHT_NO_WASM %s, the same is written', async (isSet) => {
  const code = `${watching(['WebAssembly'])} globalThis.XMLWRIGHT_NO_WASM = ${isSet};
    ${WRITE_LONG} console.log(touched.has('WebAssembly'), writer.toString());`;
  expect((await printedBy(code, '--no-experimental-require-module')) === `${!isSet} ${LONG_DOCUMENT}`).toBe(true);
});
