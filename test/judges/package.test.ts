import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ENTRIES } from '../../scripts/entries.js';
import { ENTRY_USES, USE_RESULT } from '../support/entry-uses.js';
import { inEmptyFolder, runProgram } from '../support/programs.js';

const SPECIFIERS = ENTRIES.map(({ specifier }) => specifier);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const tool = (name) => resolve('node_modules/.bin', name);
const TIMEOUT = 10 * 60_000;

const loading = {
  import: SPECIFIERS.map((name, index) => `import * as entry${index} from '${name}';`).join('\n'),
  require: SPECIFIERS.map((name, index) => `const entry${index} = require('${name}');`).join('\n'),
};
const USES = `const uses = [${SPECIFIERS.map((name, index) => `['${name}', () => (${ENTRY_USES[name]})(entry0, entry${index})]`)}];`;
const PRINT_USES = `${USES} (async () => { for (const [name, use] of uses) console.log(name, await use()); })();`;
const PRINTED_USES = SPECIFIERS.map((name) => `${name} ${USE_RESULT}\n`).join('');

const SHIFT_JIS = `Buffer.from(entry0.createStringWriter({ encoding: 'Shift_JIS', omitXMLDeclaration: true }).writeElement('a', '日').toBytes()).toString('hex')`;
const SHIFT_JIS_HEX = '3c613e93fa3c2f613e';

const TYPED_USE = `
${SPECIFIERS.map((name, index) => `export * as entry${index} from '${name}';`).join('\n')}
import { createWriteStream } from 'node:fs';
import { createServer } from 'node:http';
import { createReader, createStreamReader, createStreamWriter, createStringWriter, createXMLStream, presets, writeXML, xml } from 'xmlwright';
const text: string = xml\`<a>\${[1, null]}</a>\`.writeTo(createStringWriter({ ...presets.svg, indent: 2 })).toString();
createStreamWriter(createWriteStream('a')).writeStartElement('p', 'a', 'urn:a').drain();
createStreamWriter(new WritableStream<Uint8Array>());
createStreamWriter((chunk) => chunk.toUpperCase(), { chunks: 'string' });
createStreamWriter((chunk) => chunk.byteLength);
createServer((request, response) => writeXML(response, (writer) => writer.writeElement('a', createStreamReader(request).depth)));
new Response(createXMLStream((writer) => writer.writeElement('a', createReader(text).depth)));
new Response(createStringWriter().toBytes());
// @ts-expect-error
createStringWriter().writeCharacters(null);`;

const JEST_USE = `${loading.require} ${USES}
test.each(uses)('%s', async (_, use) => expect(await use()).toBe('${USE_RESULT}'));
test('long text is written to bytes, and read back', () => {
  const text = 'é&😀\\r\\n'.repeat(9000);
  const reader = entry0.createReader(entry0.createStringWriter().writeElement('a', text).toBytes());
  reader.nextTag();
  expect(reader.getElementText()).toBe(text);
});
test.each([
  ['a function', () => () => {}],
  ['a Node stream', () => new (require('node:stream').PassThrough)().resume()],
])('%s is written under fake timers', async (_, open) => {
  jest.useFakeTimers();
  await entry0.writeXML(open(), async (writer) => {
    writer.writeStartElement('r');
    for (let row = 0; row < 200000; row++) if (writer.writeEmptyElement('a').needsDrain) await writer.drain();
    writer.writeEndDocument();
  });
}, 60000);`;

let folder;
let source;
let archive;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'xmlwright-'));
  source = await snapshot();
  await runProgram('npm', ['ci', '--ignore-scripts'], { cwd: source });
  await runProgram('npm', ['pack', '--pack-destination', folder], { cwd: source });
  archive = join(folder, `xmlwright-${version}.tgz`);
}, TIMEOUT);

afterAll(() => rmSync(folder, { recursive: true, force: true }), TIMEOUT);

/** A repository that holds the checkout as it is now, without what git ignores. */
async function snapshot() {
  const cwd = join(folder, 'source');
  const { stdout } = await runProgram('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of stdout.split('\0').filter((it) => existsSync(it) && it !== 'node_modules')) {
    cpSync(file, join(cwd, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const words of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']]) {
    await runProgram('git', words, { cwd });
  }
  return cwd;
}

/** A user's project that has installed the package from `specifier`. */
async function install(name, specifier) {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  const save = (file, text) => writeFileSync(join(cwd, file), text);
  save('package.json', '{ "private": true }');
  await runProgram('npm', ['install', specifier], { cwd });
  return { cwd, save };
}

/** What a script prints. It must print no warning. */
async function printedBy(cwd, ...words) {
  const { stdout, stderr } = await runProgram(process.execPath, words, { cwd });
  expect(stderr).toBe('');
  return stdout;
}

test('the archive holds only what users need, and passes publint and attw', async () => {
  const files = (await runProgram('tar', ['-tzf', archive])).stdout.trim().split('\n');
  const needed =
    /^package\/(dist\/.*\.(c?js(\.map)?|d\.c?ts|txt)|docs\/.*\.md|examples\/.*|README\.md|LICENSE|package\.json)$/;
  expect(files.filter((file) => !needed.test(file))).toEqual([]);
  expect(files).toContain('package/examples/feed-server.ts');
  await runProgram(tool('publint'), ['run', archive, '--strict']);
  await runProgram(tool('attw'), [archive, '--no-definitely-typed']);
});

describe.each([
  ['the archive', () => archive],
  ['a git URL', () => `git+${pathToFileURL(source)}`],
])('installed from %s', (name, specifier) => {
  let user;
  beforeAll(async () => {
    user = await install(name, specifier());
  }, TIMEOUT);

  test.each([
    ['import', 'use.mjs', []],
    ['require', 'use.cjs', []],
    ['require', 'use.cjs', ['--no-experimental-require-module']],
  ])('every entry point runs by %s: %s %j', async (form, file, flags) => {
    user.save(file, `${loading[form]} console.log(${SHIFT_JIS}); ${PRINT_USES}`);
    expect(await printedBy(user.cwd, ...flags, file)).toBe(`${SHIFT_JIS_HEX}\n${PRINTED_USES}`);
  });

  test('the command runs', async () => {
    expect((await runProgram(join(user.cwd, 'node_modules/.bin/xmlwright'), ['--version'])).stdout).toContain(version);
  });
});

describe('toolchains', () => {
  let user;
  beforeAll(async () => {
    user = await install('toolchains', archive);
  }, TIMEOUT);

  test.each([
    ['node', `test('Shift_JIS', () => expect(${SHIFT_JIS}).toBe('${SHIFT_JIS_HEX}'));`],
    ['jsdom', "test('the platform is bare', () => expect(typeof TextEncoder).toBe('undefined'));"],
  ])('Jest runs it in the %s environment, with no configuration', async (environment, more) => {
    user.save('use.test.js', `${JEST_USE}\n${more}`);
    const words = ['--env', environment, '--runInBand', '--json', '--no-watchman'];
    const { stdout, stderr } = await runProgram(tool('jest'), words, { cwd: user.cwd }).catch((error) => error);
    expect(JSON.parse(stdout), stderr).toMatchObject({ success: true, numPassedTests: SPECIFIERS.length + 4 });
  });

  // TypeScript 7 has no `node10` resolution, so the one that API Extractor brings is used for it.
  const olderTSC = resolve('node_modules/@microsoft/api-extractor/node_modules/typescript/bin/tsc');
  test.each([
    ['use.ts', { module: 'commonjs' }],
    ['use.ts', { module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' }, olderTSC],
    ['use.cts', { module: 'node16' }],
    ['use.mts', { module: 'node16' }],
    ['use.mts', { module: 'nodenext' }],
    ['use.ts', { module: 'esnext', moduleResolution: 'bundler', lib: ['es2022', 'dom'] }],
  ])('tsc accepts %s under %j', async (file, options, tsc = tool('tsc')) => {
    const types = { typeRoots: [resolve('node_modules/@types')], types: ['node'] };
    const compilerOptions = { lib: ['es2022'], strict: true, noEmit: true, ...types, ...options };
    user.save(file, TYPED_USE);
    user.save('tsconfig.json', JSON.stringify({ compilerOptions, files: [file] }));
    const { stdout, code } = await runProgram(tsc, [], { cwd: user.cwd }).catch((error) => error);
    expect([stdout, code]).toEqual(['', undefined]);
  });

  /** What a bundle for Node prints, in a folder that has no node_modules. */
  const printedByBundle = (contents, format, options) =>
    inEmptyFolder(async (cwd) => {
      const outfile = join(cwd, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
      const stdin = { contents, resolveDir: user.cwd };
      const { warnings } = await build({ stdin, bundle: true, platform: 'node', format, outfile, ...options });
      expect(warnings).toEqual([]);
      return printedBy(cwd, outfile);
    });

  test.each([
    ['import', 'esm'],
    ['import', 'cjs'],
    ['require', 'cjs'],
  ])("every entry point runs by %s in esbuild's %s bundle", async (form, format) => {
    expect(await printedByBundle(`${loading[form]} ${PRINT_USES}`, format)).toBe(PRINTED_USES);
  });

  test("esbuild's CommonJS bundle writes Shift_JIS, and so does its ES module with the manual's banner", async () => {
    const contents = `${loading.import} try { console.log(${SHIFT_JIS}); } catch (error) { console.log(error.code); }`;
    const [, js] = /--banner:js="(.*)"/.exec(readFileSync('docs/toolchains.md', 'utf8'));
    expect(await printedByBundle(contents, 'cjs')).toBe(`${SHIFT_JIS_HEX}\n`);
    expect(await printedByBundle(contents, 'esm', { banner: { js } })).toBe(`${SHIFT_JIS_HEX}\n`);
    expect(await printedByBundle(contents, 'esm')).toBe('unsupported-encoding\n');
  });
});
