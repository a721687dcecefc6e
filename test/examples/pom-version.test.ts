import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { runExample } from '../support/programs.js';

const run = (words, files = {}) => runExample('pom-version.ts', folderWith(files), words, 'latin1');
const pom = (start, version) =>
  [
    start,
    '<!-- © <version>1.0</version> -->',
    '<project xmlns="http://maven.apache.org/POM/4.0.0"',
    "         child.project.url.inherit.append.path='false'>",
    '\t<parent><version>1.0</version><relativePath /></parent>',
    '\t<name>Café &#169; a > b &quot;</name>\n',
    `\t<version >${version}</version>`,
    '\t<dependencies><dependency><version>1.0</version></dependency></dependencies>',
    '</project>',
  ].join('\r\n');

test('it changes its sample', async () => {
  expect((await run([])).stdout.match(/(?<=<version>)[^<]*/g)).toEqual(['1.0', '1.1']);
});

test.each([
  ['UTF-8 with a byte order mark', "\ufeff<?xml version='1.0' encoding='utf-8'?><!--😀-->", 'utf8', '€'],
  ['ISO-8859-1', '<?xml version="1.0" encoding="ISO-8859-1"?>', 'latin1', '&#x20AC;'],
  ['UTF-16', '\ufeff', 'utf16le', '€'],
])("it changes only the bytes of the project's version, in %s", async (_, start, charset, euro) => {
  const bytes = (version) => Buffer.from(pom(start, version), charset);
  const { stdout } = await run(['2&€', 'pom.xml'], { 'pom.xml': bytes('1&#46;0') });
  expect(stdout).toBe(bytes(`2&amp;${euro}`).toString('latin1'));
});

test('it refuses a POM with no version of its own', async () => {
  const files = { 'pom.xml': '<project><parent><version>1.0</version></parent></project>' };
  const stderr = expect.stringContaining('no version of its own');
  await expect(run(['2.0', 'pom.xml'], files)).rejects.toMatchObject({ code: 1, stdout: '', stderr });
});
