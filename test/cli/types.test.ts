import { readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { element, xsd } from '../schema/bind/schemas.js';
import { schemaOf } from '../schema/generate/modules.js';
import { run } from './run.js';

const FILES = {
  'main.xsd': xsd(
    `<xs:import namespace="urn:o" schemaLocation="https://example.com/o.xsd"/>${element('n', 'type="o:N"')}${element('other')}`,
    'xmlns:o="urn:o"',
  ),
  'o.xsd': xsd('<xs:simpleType name="N"><xs:restriction base="xs:long"/></xs:simpleType>', 'targetNamespace="urn:o"'),
  'old.ts': 'old',
};

test.each(['main.xsd o.xsd', 'main.xsd --location https://example.com/o.xsd=o.xsd', 'main.xsd --location urn:o=o.xsd'])(
  'prints a module that needs no file, with %s',
  (words) => {
    const { status, stdout, stderr } = run(`types ${words}`, '', folderWith(FILES));
    expect([status, stderr, schemaOf(stdout).parse('<n>1</n>')]).toEqual([0, '', { n: 1 }]);
  },
);

test('--root and --integers shape the module', () => {
  const { stdout } = run('types main.xsd o.xsd --root n --integers bigint', '', folderWith(FILES));
  expect(stdout).toContain('export type N = bigint;');
  expect([schemaOf(stdout).parse('<n>1</n>'), stdout.includes('other')]).toEqual([{ n: 1n }, false]);
});

test('--out replaces a file, and leaves one alone that would not change', () => {
  const folder = folderWith(FILES);
  const path = join(folder, 'old.ts');
  expect(run('types main.xsd o.xsd --out old.ts', '', folder)).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(path, 'utf8')).toBe(run('types main.xsd o.xsd', '', folder).stdout);
  utimesSync(path, 1, 1);
  run('types main.xsd o.xsd --out old.ts', '', folder);
  expect(statSync(path).mtimeMs).toBe(1000);
});

test.each([
  ['main.xsd --out old.ts', 1, /^main\.xsd:1:\d+: .*--location/],
  ['absent.xsd --out old.ts', 1, /absent\.xsd: no such file/],
  ['main.xsd o.xsd --root absent --out old.ts', 1, /no element "absent"/],
  ['main.xsd o.xsd --out absent/new.ts', 1, /absent.*no such file/],
  ['--out old.ts', 2, /needs the file of a schema/],
  ['o.xsd --out main.xsd', 2, /name of a module/],
  ['main.xsd --integers big', 2, /--integers takes/],
])('types %s fails, and changes no file', (words, status, message) => {
  const folder = folderWith(FILES);
  expect(run(`types ${words}`, '', folder)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  const files = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(files)).toEqual(FILES);
});
