import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';

const COMMAND = ['--import', 'tsx', 'examples/sbom.ts'];
const run = (...words: string[]) => spawnSync(process.execPath, [...COMMAND, ...words], { encoding: 'utf8' });
const lockFile = (text: string) => join(folderWith({ 'lock.json': text }), 'lock.json');

/** For each library, the text of the elements that hold some. */
function libraries(xml: string) {
  const document = new DOMParser().parseFromString(xml, 'text/xml');
  return [...document.getElementsByTagNameNS('http://cyclonedx.org/schema/bom/1.6', 'component')]
    .filter((component) => component.getAttribute('type') === 'library')
    .map((component) => [...component.getElementsByTagName('*')].filter((field) => field.childNodes.length === 1))
    .map((fields) => Object.fromEntries(fields.map((field) => [field.localName, field.textContent])));
}

test("with no path, it lists every package of the project's own lock file", () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  expect(libraries(run().stdout)).toHaveLength(Object.keys(packages).length - 1);
});

test('scoped, aliased, nested and workspace packages, in a file with a byte order mark', () => {
  const packages = {
    '': { name: 'app' },
    // The SHA-1 of "abc" (FIPS 180).
    'node_modules/@s/a': { version: '1.0.0+b', license: 'MIT', integrity: 'sha1-qZk+NkcGgWq6PiVxeFDCbJzQ2J0=' },
    'node_modules/@s/a/node_modules/b': { version: '2.0.0', license: '(MIT OR Apache-2.0)' },
    'node_modules/alias': { name: 'real', version: '3.0.0', license: 'SEE <LICENSE> OR ask us' },
    'node_modules/old': { version: '0.1.0', license: { type: 'BSD' } },
    'node_modules/work': { resolved: 'packages/work', link: true },
    'packages/work': {},
  };
  expect(libraries(run(lockFile(`\ufeff${JSON.stringify({ lockfileVersion: 3, packages })}`)).stdout)).toEqual([
    {
      name: '@s/a',
      version: '1.0.0+b',
      hash: 'a9993e364706816aba3e25717850c26c9cd0d89d',
      id: 'MIT',
      purl: 'pkg:npm/%40s/a@1.0.0%2Bb',
    },
    { name: 'b', version: '2.0.0', expression: '(MIT OR Apache-2.0)', purl: 'pkg:npm/b@2.0.0' },
    // The second `name`, the licence's, hides the first.
    { name: 'SEE <LICENSE> OR ask us', version: '3.0.0', purl: 'pkg:npm/real@3.0.0' },
    { name: 'BSD', version: '0.1.0', purl: 'pkg:npm/old@0.1.0' },
    { name: 'work', purl: 'pkg:npm/work' },
  ]);
});

test('lockfile version 1', () => {
  const dependencies = { a: { version: '1.0.0', dependencies: { alias: { version: 'npm:@s/b@2.0.0' } } } };
  const { stdout } = run(lockFile(JSON.stringify({ lockfileVersion: 1, dependencies })));
  expect(libraries(stdout).map(({ purl }) => purl)).toEqual(['pkg:npm/a@1.0.0', 'pkg:npm/%40s/b@2.0.0']);
});

test.each([
  [undefined, 'no such file'],
  ['{\n"a":\n}', 'not valid JSON'],
  ['null', 'not an npm lock file'],
  ['{"name":"a package.json"}', 'not an npm lock file'],
  ['{"lockfileVersion":3}', 'not an npm lock file'],
  ['{"lockfileVersion":3,"packages":{"a":null}}', '"a" is damaged'],
  ['{"lockfileVersion":3,"packages":{"a":{"integrity":5}}}', '"a" is damaged'],
  ['{"lockfileVersion":1,"dependencies":{"a":null}}', '"node_modules/a" is damaged'],
])('the lock file %j gets one clear line', (text, problem) => {
  const { status, stdout, stderr } = run(text === undefined ? 'absent.json' : lockFile(text));
  expect([status, stdout, stderr.split('\n')]).toEqual([1, '', [expect.stringContaining(problem), '']]);
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(process.execPath, COMMAND);
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([stderr, status]).toEqual([[], 0]);
});
