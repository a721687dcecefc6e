import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** The parts from the bottom up, as docs/architecture.md has them. Each may import only those before it. */
const LAYERS = `errors engine syntax name-cache contracts namespaces dtd encoding options output wrappers methods writer
  navigator path elements reader copy template tree format index object edit compare patterns datatypes sources schema
  xpath schematron signature node cli`
  .split(/\s+/)
  .map((name) => `src/${name}`);

/** What an adapter may import, besides what `OTHERS` gives it: the index, and the rules that it must not copy. */
const FOR_ADAPTERS = [
  'src/index',
  'src/errors',
  'src/engine',
  'src/syntax',
  'src/name-cache',
  'src/contracts',
  'src/namespaces',
  'src/options',
  'adapters/shared',
];

/** Packages, and the further parts that an adapter builds on. */
const OTHERS = {
  'src/encoding': ['#legacy-charsets', 'iconv-lite', 'node:'],
  'src/syntax': ['character-entities-html4'],
  'src/methods': ['html-void-elements'],
  'src/signature': ['node:'],
  'src/node': ['node:'],
  'src/cli': ['node:'],
  'adapters/dom': ['src/methods'],
  'adapters/sax': ['src/methods'],
  'adapters/txml': ['txml/txml'],
  'adapters/fast-xml-parser': ['fast-xml-parser'],
  'adapters/serializer': ['adapters/sax', 'adapters/dom', 'src/methods'],
};

const partOf = (file) => file.split('/', 2).join('/').replace(/\.ts$/, '');

const files = ['src', 'adapters']
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
  )
  .filter((file) => file.endsWith('.ts'));

/** The files and packages that each file imports, for types too. */
const imports = new Map(
  files.map((file) => [
    file,
    [
      ...readFileSync(file, 'utf8').matchAll(
        /^(?:(?:import|export|\}).* from |import )'([^']+)';$|\bimport\('([^']+)'\)/gm,
      ),
    ]
      .map(([, fixed, dynamic]) => fixed ?? dynamic)
      .map((specifier) =>
        specifier.startsWith('.')
          ? posix.join(file, '..', specifier).replace(/\.js$/, '.ts')
          : specifier.replace(/^node:.*/, 'node:'),
      ),
  ]),
);

function mayImport(part, target) {
  const below = LAYERS.includes(part) ? LAYERS.slice(0, LAYERS.indexOf(part)) : FOR_ADAPTERS;
  return [part, ...below, ...(OTHERS[part] ?? [])].includes(imports.has(target) ? partOf(target) : target);
}

test('only entry files stand directly in src', () => {
  expect(files.filter((file) => /^src\/[^/]+$/.test(file))).toEqual(['src/index.ts']);
});

test('imports point one way', () => {
  expect([...imports.values()].flat().length).toBeGreaterThan(files.length);
  const wrong = [...imports].flatMap(([file, targets]) =>
    targets.filter((target) => !mayImport(partOf(file), target)).map((target) => `${file} -> ${target}`),
  );
  expect(wrong).toEqual([]);
});

test('no file imports itself in a circle', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' -> '));
    else if (!done.has(file)) {
      for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
