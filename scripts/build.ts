// Builds dist: each entry point as an ES module and as CommonJS, over a few shared chunks, with types and source maps.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build, type OutputOptions, type Plugin, RolldownMagicString } from 'rolldown';
import type { ESTree } from 'rolldown/utils';
import { ENTRIES } from './entries.js';

type Format = 'esm' | 'cjs';

const COMMAND = 'src/cli/main';
const LEGACY_CHARSETS = 'src/encoding/legacy-charsets';

/** Tables that are published only as ES modules, which CommonJS under Jest cannot load. */
const INLINED = ['character-entities-html4', 'html-void-elements'];

/**
 * Loading a file costs more than parsing it, so the main entry and all that it imports are one chunk, from which the
 * other entries take what they need. Beyond it, they share only what they both use.
 */
const CORE = { name: 'core', test: /[\\/]src[\\/]index\.ts$/ };

const isPackage = (specifier: string): boolean => !specifier.startsWith('.') && !isAbsolute(specifier);

function isComputed(value: ESTree.Expression): boolean {
  if (value.type === 'ClassExpression')
    return value.body.body.some((member) => 'computed' in member && member.computed);
  return !/^Literal|Function/.test(value.type);
}

/**
 * A user's bundler drops unused files, but from a shared chunk only the statements that it knows to have no effect.
 * No constant of ours has one, so each that is computed is marked as pure.
 */
const markConstantsPure: Plugin = {
  name: 'mark-constants-pure',
  renderChunk(code) {
    const marked = new RolldownMagicString(code);
    for (const statement of this.parse(code).body) {
      if (statement.type !== 'VariableDeclaration') continue;
      for (const { id, init } of statement.declarations) {
        if (id.type !== 'Identifier' || !init || !isComputed(init)) continue;
        // A class takes its name from its variable, but not through a call.
        if (init.type === 'ClassExpression' && !init.id) marked.appendLeft(init.start + 'class'.length, ` ${id.name}`);
        marked.appendLeft(init.start, '/* @__PURE__ */ (() => (').appendRight(init.end, '))()');
      }
    }
    return { code: marked.toString(), map: marked.generateMap({ hires: 'boundary' }).toString() };
  },
};

/** Bundles the sources `stems`. Those of one call share their code. */
async function bundle(stems: readonly string[], format: Format, options?: OutputOptions): Promise<void> {
  const extension = format === 'esm' ? 'js' : 'cjs';
  await build({
    input: Object.fromEntries(stems.map((stem) => [stem, `${stem}.ts`])),
    external: (specifier, importer) => importer !== undefined && isPackage(specifier) && !INLINED.includes(specifier),
    plugins: format === 'esm' ? [markConstantsPure] : [],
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
  await bundle(format === 'esm' ? [...stems, COMMAND] : stems, format, { codeSplitting: { groups: [CORE] } });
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
