import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { runExample } from '../support/programs.js';

const run = (words, files = {}) => runExample('sort-dependencies.ts', folderWith(files), words, 'latin1');

test('it sorts its sample', async () => {
  expect((await run([])).stdout.match(/guava(?=<\/a)|parent's|Pinned|slf4j-api/g)).toEqual([
    'guava',
    "parent's",
    'Pinned',
    'slf4j-api',
  ]);
});

test('it moves the lines of each dependency with its comments, and changes no byte of them', async () => {
  const [a, b, c] = [
    '\t\t<dependency><groupId>g</groupId><artifactId>a</artifactId></dependency> <!-- Café -->',
    "\t\t<!-- &#169; -->\r\n\t\t<dependency k='1'>\r\n\t\t\t<groupId>g</groupId><artifactId>&#98;</artifactId>\r\n\t\t</dependency>",
    '\t\t<dependency><groupId>h</groupId><artifactId>a</artifactId></dependency>',
  ];
  const pom = (...lines) =>
    Buffer.from(
      ['\ufeff<project>', '\t<dependencies>', ...lines, '\t</dependencies>', '</project>'].join('\r\n'),
      'utf16le',
    );
  expect((await run(['pom.xml'], { 'pom.xml': pom(c, b, a) })).stdout).toBe(pom(a, b, c).toString('latin1'));
});
