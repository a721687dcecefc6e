import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

test('the nodes, trees and parsers of other libraries are accepted without a cast', () => {
  const tsc = spawnSync(process.execPath, [path('../../node_modules/typescript/bin/tsc'), '-p', path('types')], {
    encoding: 'utf8',
  });
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
});

test.each([
  ['sax', 'SAX2XMLStreamWriter'],
  ['dom', 'serializeDOM'],
])('a browser bundle of %s: %s leaves the reader out', async (adapter, name) => {
  const { metafile } = await build({
    stdin: { contents: `export { ${name} } from './index.ts';`, resolveDir: path(`../../adapters/${adapter}`) },
    alias: { '#legacy-charsets': path('../../src/encoding/legacy-charsets.ts') },
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  expect(Object.keys(inputs).filter((file) => file.includes('src/reader/') && inputs[file].bytesInOutput > 0)).toEqual(
    [],
  );
});
