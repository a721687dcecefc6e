import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { inEmptyFolder, runProgram } from '../support/programs.js';

const ENTRIES = ['', '/node', '/sax', '/dom', '/txml', '/fast-xml-parser', '/serializer'].map((it) => `xmlwright${it}`);
const tool = (name) => resolve('node_modules/.bin', name);
const MINUTES = 60_000;

const USE = `
const writer = xmlwright.createStringWriter({ encoding: 'Shift_JIS', omitXMLDeclaration: true });
console.log(Buffer.from(xmlwright.xml\`<a>\${'日'}</a>\`.writeTo(writer).toBytes()).toString('hex'));`;

const TYPED_USE = `
${ENTRIES.slice(1)
  .map((name, index) => `export * as entry${index} from '${name}';`)
  .join('\n')}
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

/** A repository that holds the checkout as it is now, without what git ignores. */
async function snapshot(folder) {
  const source = join(folder, 'source');
  const { stdout } = await runProgram('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of stdout.split('\0').filter(Boolean)) cpSync(file, join(source, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const words of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']]) {
    await runProgram('git', words, { cwd: source });
  }
  return source;
}

async function expectWorking(folder, specifier) {
  const cwd = join(folder, 'user');
  mkdirSync(cwd);
  const save = (name, text) => writeFileSync(join(cwd, name), text);
  save('package.json', '{ "private": true, "type": "module" }');
  await runProgram('npm', ['install', specifier], { cwd });

  save(
    'use.mjs',
    `${ENTRIES.map((name) => `import '${name}';`).join('')} import * as xmlwright from 'xmlwright';${USE}`,
  );
  save(
    'use.cjs',
    `${ENTRIES.map((name) => `require('${name}');`).join('')} const xmlwright = require('xmlwright');${USE}`,
  );
  for (const file of ['use.mjs', 'use.cjs']) {
    expect((await runProgram(process.execPath, [file], { cwd })).stdout).toBe('3c613e93fa3c2f613e\n');
  }
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect((await runProgram(join(cwd, 'node_modules/.bin/xmlwright'), ['--version'])).stdout).toContain(version);

  save('use.ts', TYPED_USE);
  for (const [module, moduleResolution, lib] of [
    ['nodenext', 'nodenext', ['es2022']],
    ['esnext', 'bundler', ['es2022', 'dom']],
  ]) {
    const types = { typeRoots: [resolve('node_modules/@types')], types: ['node'] };
    const compilerOptions = { module, moduleResolution, lib, strict: true, noEmit: true, ...types };
    save('tsconfig.json', JSON.stringify({ compilerOptions, files: ['use.ts'] }));
    expect((await runProgram(tool('tsc'), [], { cwd }).catch((error) => error)).stdout).toBe('');
  }
}

test('the packed package holds only what users need, and works', { timeout: 10 * MINUTES }, () =>
  inEmptyFolder(async (folder) => {
    const cwd = await snapshot(folder);
    await runProgram('npm', ['ci', '--ignore-scripts'], { cwd });
    await runProgram('npm', ['pack', '--pack-destination', folder], { cwd });
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    const archive = join(folder, `xmlwright-${version}.tgz`);
    const files = (await runProgram('tar', ['-tzf', archive])).stdout.trim().split('\n');
    const needed = /^package\/(dist\/(src|adapters)\/.*\.(js|d\.ts)|docs\/.*\.md|README\.md|LICENSE|package\.json)$/;
    expect(files.filter((file) => !needed.test(file))).toEqual([]);
    await runProgram(tool('publint'), ['run', archive, '--strict']);
    await runProgram(tool('attw'), [archive, '--profile', 'esm-only', '--no-definitely-typed']);
    await expectWorking(folder, archive);
  }),
);

test('it installs from a git URL', { timeout: 10 * MINUTES }, () =>
  inEmptyFolder(async (folder) => expectWorking(folder, `git+${pathToFileURL(await snapshot(folder))}`)),
);
