// Generated modules under test: made from texts, run without a build, and shown to the type checker.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { compileModel } from '../../../src/schema/compile/compile-model.js';
import { generateModule } from '../../../src/schema/generate/generate-module.js';
import * as schemaEntry from '../../../src/schema/index.js';

/** The module for the first of `files`, which go from location to text. */
export function generate(files, { roots = undefined, integers = 'number' } = {}) {
  const texts = typeof files === 'string' ? { 'main.xsd': files } : files;
  const [[location, content]] = Object.entries(texts);
  const compiling = compileModel([{ location, content }], { roots, describes: true });
  let step = compiling.next();
  while (!step.done) {
    const wanted = step.value.location;
    step = compiling.next(
      wanted in texts ? { location: wanted, content: texts[wanted] } : { reason: 'it is absent', advice: '' },
    );
  }
  return generateModule(step.value, { integers });
}

/** The `schema` that a module exports. */
export function schemaOf(source) {
  const module = { exports: {} };
  new Function('module', 'require', transformSync(source, { loader: 'ts', format: 'cjs' }).code)(
    module,
    () => schemaEntry,
  );
  return module.exports.schema;
}

/** A value as TypeScript. */
export function sourceOf(value) {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number') return `${value}`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value instanceof Uint8Array) return 'new Uint8Array()';
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(', ')}]`;
  if (typeof value.writeTo === 'function') return 'tree';
  return `{ ${Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${sourceOf(member)}`)} }`;
}

/** Declares the `tree` of `sourceOf`. */
export const TREE = "declare const tree: import('xmlwright').XMLTreeElement;";

/** The errors of the type checker on `files`, against the built package and under its strictest options. */
export function typeErrors(name, files) {
  const folder = join('build/typed', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  const compilerOptions = {
    ...{ strict: true, exactOptionalPropertyTypes: true, noUnusedLocals: true, verbatimModuleSyntax: true },
    ...{ module: 'nodenext', target: 'es2022', types: ['node'], skipLibCheck: true, noEmit: true },
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const words = ['node_modules/typescript/bin/tsc', '-p', folder];
  const { stdout, stderr, status } = spawnSync(process.execPath, words, { encoding: 'utf8', maxBuffer: 1 << 28 });
  return status === 0 ? [] : `${stdout}${stderr}`.split(/\n(?! )/).filter(Boolean);
}
