import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^xmlwright$/, replacement: source('src/index.ts') },
      {
        find: /^xmlwright\/(node|object|edit|schema|xpath|compare|schematron|signature)$/,
        replacement: source('src/$1/index.ts'),
      },
      { find: /^xmlwright\/(.+)$/, replacement: source('adapters/$1/index.ts') },
      { find: '#legacy-charsets', replacement: source('src/encoding/legacy-charsets.node.ts') },
    ],
  },
  test: {
    testTimeout: 120_000,
    projects: [
      // Needs only Node.
      { extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/judges/**'] } },
      // Needs xmllint, xmlsec1, Chromium and the shared data: see CONTRIBUTING.md.
      { extends: true, test: { name: 'judges', include: ['test/judges/**/*.test.ts'] } },
    ],
  },
});
