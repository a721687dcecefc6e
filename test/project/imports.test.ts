import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const INNER = ['syntax', 'namespaces', 'encoding', 'output', 'writer', 'methods', 'reader', 'template'];

/** What each part may import besides itself, as docs/architecture.md has it. */
const ALLOWED = {
  syntax: [],
  namespaces: ['syntax'],
  encoding: ['syntax', '#legacy-charsets', 'iconv-lite', 'node:'],
  output: ['syntax', 'encoding'],
  writer: ['syntax', 'namespaces'],
  methods: ['syntax', 'namespaces', 'output', 'encoding', 'character-entities-html4', 'html-void-elements'],
  reader: ['syntax', 'namespaces', 'encoding'],
  template: ['syntax', 'reader', 'writer'],
  wiring: INNER,
  index: [...INNER, 'wiring'],
  node: ['index', 'node:'],
  cli: ['index', 'node', 'node:'],
  shared: ['index'],
  sax: ['index', 'shared'],
  dom: ['index', 'shared'],
  txml: ['index', 'shared', 'txml/txml'],
  'fast-xml-parser': ['index', 'shared', 'fast-xml-parser'],
  serializer: ['index', 'shared', 'sax', 'dom'],
};

function partOf(file) {
  const [, second, third] = file.split('/');
  if (third) return second;
  return /^index\.[jt]s$/.test(second) ? 'index' : 'wiring';
}

const files = ['src', 'adapters']
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
  )
  .filter((file) => file.endsWith('.ts'));

const imports = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:\bfrom |\bimport ?\(?)'([^']+)'/g)].map(([, specifier]) => ({
    file,
    target: specifier.startsWith('.')
      ? partOf(posix.join(file, '..', specifier))
      : specifier.replace(/^node:.*/, 'node:'),
  })),
);

test('imports point one way', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(
    imports.filter(({ file, target }) => target !== partOf(file) && !ALLOWED[partOf(file)]?.includes(target)),
  ).toEqual([]);
});
