import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { loadSchema } from 'xmlwright/node';
import { xsd } from '../schema/compile/support.js';
import { folderWith } from './folder.js';

const TYPES = xsd('<simpleType name="S"><restriction base="int"/></simpleType>', 'targetNamespace="urn:o"');
const main = (location?: string) =>
  xsd(
    `<import namespace="urn:o" ${location ? `schemaLocation="${location}"` : ''}/><element name="a" xmlns:o="urn:o" type="o:S"/>`,
  );
const faultsOf = (schema) => ['1', 'x'].map((text) => schema.validate(`<a xmlns="urn:t">${text}</a>`).length);

/** Writes the files, and gives a function from name to path. */
function write(files: Record<string, string>) {
  const folder = folderWith({});
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return (name: string) => join(folder, name);
}

test.each(['../my types/o.xsd', '../my%20types/o.xsd', '..\\my types\\o.xsd'])('follows %s', async (location) => {
  const path = write({ 'x/main.xsd': main(location), 'my types/o.xsd': TYPES });
  expect(faultsOf(await loadSchema(path('x/main.xsd')))).toEqual([0, 1]);
});

test.each(['a%20b', 'a#b?', '100%'])('follows an escaped reference from the folder %s', async (folder) => {
  const path = write({ [`${folder}/main.xsd`]: main('my%20types/o.xsd'), [`${folder}/my types/o.xsd`]: TYPES });
  expect(faultsOf(await loadSchema(path(`${folder}/main.xsd`)))).toEqual([0, 1]);
});

test.each([
  ['none.xsd', 'there is no such file'],
  ['folder', 'it is no regular file'],
  ['https://example.com/o.xsd', 'only a relative path is followed, and no URL is fetched'],
])('warns that %s was not read', async (location, reason) => {
  const path = write({ 'main.xsd': xsd(`<include schemaLocation="${location}"/>`), 'folder/o.xsd': TYPES });
  const { warnings } = await loadSchema(path('main.xsd'));
  expect(warnings).toMatchObject([{ problem: `"${location}" was not read, since ${reason}`, line: 2 }]);
});

test('takes a file: URL, and several files', async () => {
  const path = write({ 'main.xsd': main(), 'o.xsd': TYPES });
  expect(faultsOf(await loadSchema([pathToFileURL(path('main.xsd')), path('o.xsd')]))).toEqual([0, 1]);
});

test.each(['https://example.com/o.xsd', 'urn:o'])(
  'locations maps %s to a file, whose references are followed',
  async (key) => {
    const path = write({
      'main.xsd': main('https://example.com/o.xsd'),
      'lib/o.xsd': xsd('<include schemaLocation="types.xsd"/>', 'targetNamespace="urn:o"'),
      'lib/types.xsd': TYPES,
    });
    expect(faultsOf(await loadSchema(path('main.xsd'), { locations: { [key]: path('lib/o.xsd') } }))).toEqual([0, 1]);
  },
);

test('follows no URL, no absolute path and nothing but a regular file', async () => {
  const types = write({ 'o.xsd': TYPES })('o.xsd');
  for (const location of [types, pathToFileURL(types).href, 'folder']) {
    const path = write({ 'main.xsd': main(location), 'folder/a': '' })('main.xsd');
    const fault = { code: 'invalid-schema', source: path, line: 2, message: expect.stringMatching(/was not found/) };
    await expect(loadSchema(path)).rejects.toMatchObject(fault);
  }
});

test('a file that the caller names must be there', async () => {
  const path = write({ 'main.xsd': main() });
  await expect(loadSchema(path('gone.xsd'))).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(loadSchema(path('main.xsd'), { locations: { 'urn:o': path('gone.xsd') } })).rejects.toMatchObject({
    code: 'ENOENT',
  });
});

test.each([[''], [[]], [TYPES], ['https://example.com/o.xsd'], [new URL('https://example.com/o.xsd')]])(
  'refuses what is no path (%#)',
  (paths) => expect(loadSchema(paths)).rejects.toMatchObject({ code: 'invalid-value' }),
);

test.each([{ resolve: () => '' }, { locations: { a: 1 } }, { locations: new Map() }])(
  'refuses the options %j',
  (options) => expect(loadSchema('a.xsd', options as never)).rejects.toMatchObject({ code: 'invalid-option' }),
);
