// Builds dist: each entry point as an ES module and as CommonJS, over a few shared chunks, with types and source maps.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build, type OutputOptions } from 'rolldown';
import { ENTRIES } from './entries.js';

type Format = 'esm' | 'cjs';

const COMMAND = 'src/cli/main';
const LEGACY_CHARSETS = 'src/encoding/legacy-charsets';

/** Tables that are published only as ES modules, which CommonJS under Jest cannot load. */
const INLINED = ['character-entities-html4', 'html-void-elements'];

/**
 * Loading a file costs more than parsing it, so the main entry is cut into only these parts. Each has the folders
 * that it names, and what they import that no earlier part has. The other entries share only what they both use.
 */
const CHUNKS = {
  syntax: /[\\/]src[\\/](syntax|contracts|namespaces|dtd)[\\/]/,
  writer: /[\\/]src[\\/](options(?!.reader)|output|wrappers|methods|writer)[\\/]/,
  reader: /[\\/]src[\\/](reader|copy|template|path|tree|format|index\.ts$)\b/,
};

const isPackage = (specifier: string): boolean => !specifier.startsWith('.') && !isAbsolute(specifier);

/** Bundles the sources `stems`. Those of one call share their code. */
async function bundle(stems: readonly string[], format: Format, options?: OutputOptions): Promise<void> {
  const extension = format === 'esm' ? 'js' : 'cjs';
  await build({
    input: Object.fromEntries(stems.map((stem) => [stem, `${stem}.ts`])),
    external: (specifier, importer) => importer !== undefined && isPackage(specifier) && !INLINED.includes(specifier),
    platform: 'neutral',
    preserveEntrySignatures: 'allow-extension',
    transform: { target: 'es2022' },
    experimental: { attachDebugInfo: 'none' },
    output: {
      dir: 'dist',
      format,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `chunks/[name].${extension}`,
      sourcemap: true,
      strict: format === 'cjs',
      comments: { jsdoc: false },
      minifyInternalExports: false,
      // Jest has no `import()` without a flag.
      dynamicImportInCjs: false,
      ...options,
    },
  });
}

async function buildCode(format: Format): Promise<void> {
  const stems = ENTRIES.map(({ stem }) => stem);
  const groups = Object.entries(CHUNKS).map(([name, test]) => ({ name, test }));
  await bundle(format === 'esm' ? [...stems, COMMAND] : stems, format, { codeSplitting: { groups } });
  await bundle([LEGACY_CHARSETS], format);
}

/** TypeScript takes declarations for CommonJS only from `.d.cts` files, so each file gets such a twin. */
async function buildTypes(): Promise<void> {
  const words = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'];
  const [status] = await once(spawn(process.execPath, words, { stdio: 'inherit' }), 'exit');
  if (status !== 0) process.exitCode = 1;
  for (const file of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.d.ts')) continue;
    writeFileSync(`dist/${file.replace(/ts$/, 'cts')}`, forCommonJS(readFileSync(`dist/${file}`, 'utf8')));
  }
}

function forCommonJS(declarations: string): string {
  return (
    declarations
      .replace(/((?:from |import ?\(?)['"]\.[^'"]*)\.js/g, '$1.cjs')
      // txml declares its types only as an ES module.
      .replace(/^import .*\{(.*)\} from 'txml\/txml'/gm, (_, names: string) => {
        return `import type {${names.replaceAll(' type ', ' ')}} from 'txml/txml' with { 'resolution-mode': 'import' }`;
      })
  );
}

function writeLicences(): void {
  const notices = INLINED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/license`, 'utf8')}`);
  writeFileSync('dist/third-party-licenses.txt', notices.join('\n'));
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([buildTypes(), buildCode('esm'), buildCode('cjs'), bundle([`${LEGACY_CHARSETS}.node`], 'cjs')]);
chmodSync(`dist/${COMMAND}.js`, 0o755);
writeLicences();
