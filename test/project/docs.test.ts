import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

test('every code block passes the type checker, against the built package', () => {
  const folder = 'build/manual';
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'docs'), { recursive: true });
  for (const { name, code } of blocks) writeFileSync(join(folder, `${name}.mts`), code);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'], skipLibCheck: true };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noEmit', '-p', folder]);
  expect([`${stdout}`, status]).toEqual(['', 0]);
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
