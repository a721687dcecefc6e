import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { inEmptyFolder, runSource } from '../support/programs.js';

const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((name) => `docs/${name}`)].map((path) => ({
  path,
  text: readFileSync(path, 'utf8').replaceAll('\r\n', '\n'),
}));

const blocks = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```[jt]s\n(.*?)^```\n(?:\n```output\n(.*?)^```)?/gms)].map(([, code, output = ''], index) => ({
    name: `${path}-${index + 1}`,
    code,
    output,
  })),
);

test.each(blocks)('$name runs, and prints what the page says', async ({ name, code, output }) => {
  const { stdout, stderr } = await inEmptyFolder((folder) => runSource(name, code, folder));
  expect([stdout.trimEnd(), stderr]).toEqual([output.trimEnd(), '']);
});

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads somewhere', () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(path), file) : path;
        return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor));
      })
      .map(([link]) => `${path}: ${link}`),
  );
  expect(broken).toEqual([]);
});
