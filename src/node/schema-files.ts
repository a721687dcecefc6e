import { readFile, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import type { SchemaTypes } from '../schema/bind/schema-types.js';
import { compileModel } from '../schema/compile/compile-model.js';
import type { DocumentRequest, LocatedContent } from '../schema/compile/documents/document-set.js';
import { isRelativePath } from '../schema/compile/documents/locations.js';
import { SCHEMA_OPTIONS, type SchemaOptions } from '../schema/compile-schema.js';
import { Schema } from '../schema/schema.js';

/** One file or several, each by its path or `file:` URL. */
export type SchemaPaths = string | URL | readonly (string | URL)[];

/** The options of `loadSchema`. */
export interface LoadSchemaOptions extends SchemaOptions {
  /** For a `schemaLocation`, such as a URL, or for an imported namespace, the file to read in its place. */
  locations?: Readonly<Record<string, string | URL>> | undefined;
}

const LOAD_OPTIONS = SCHEMA_OPTIONS.with<Pick<LoadSchemaOptions, 'locations'>>({
  locations: [
    undefined,
    (value) => isRecord(value) && Object.values(value).every((path) => absolutePath(path) !== undefined),
    'an object from URL or namespace to path',
  ],
});

/** Does the work of `loadSchema`. If `describes`, the model has what a generator of code needs. */
export async function compileFiles<Types extends SchemaTypes>(
  paths: SchemaPaths,
  options: LoadSchemaOptions | undefined,
  describes = false,
): Promise<Schema<Types>> {
  const { locations = {}, roots, integers } = LOAD_OPTIONS.resolve(options);
  const mapped = new Map(Object.entries(locations).map(([key, path]) => [key, absolutePath(path) as string]));
  const given: LocatedContent[] = [];
  for (const path of Array.isArray(paths) && paths.length > 0 ? paths : [paths]) {
    const location = absolutePath(path);
    if (location === undefined) {
      const advice = 'Give a path or a file: URL, or an array of them. For text or bytes, use compileSchema.';
      throw new XMLError('invalid-value', `loadSchema cannot read ${quote(path)}`, advice);
    }
    given.push(await readLocated(location));
  }
  const compiling = compileModel(given, { roots, describes });
  let step = compiling.next();
  while (!step.done) {
    const path = mappedPath(step.value, mapped) ?? (await relativePath(step.value));
    step = compiling.next(path === undefined ? undefined : await readLocated(path));
  }
  return new Schema(step.value, integers);
}

function absolutePath(path: unknown): string | undefined {
  // Under Jest there is more than one class `URL`.
  const text = (path as URL | undefined)?.protocol ? (path as URL).href : path;
  if (typeof text !== 'string' || text === '' || /^(?:https?:\/\/|\s*<)/i.test(text)) return undefined;
  if (text.startsWith('file://')) return fileURLToPath(text);
  return text === path ? resolve(text) : undefined;
}

async function readLocated(path: string): Promise<LocatedContent> {
  return { location: path.replaceAll(sep, '/'), content: await readFile(path) };
}

function mappedPath(request: DocumentRequest, mapped: ReadonlyMap<string, string>): string | undefined {
  const byLocation = request.reference === '' ? undefined : mapped.get(request.reference);
  return byLocation ?? (request.isImport ? mapped.get(request.namespace) : undefined);
}

/** The regular file that a relative reference leads to. A device or a pipe might never end. */
async function relativePath({ reference, location }: DocumentRequest): Promise<string | undefined> {
  if (reference === '' || !isRelativePath(reference)) return undefined;
  // A reference is a URI, but authors also write a file's name as it is, and with the slashes of Windows.
  for (const path of new Set([location, withoutEscapes(location).replaceAll('\\', '/')])) {
    const stats = await stat(path).catch(() => undefined);
    if (stats?.isFile()) return resolve(path);
  }
  return undefined;
}

function withoutEscapes(location: string): string {
  return location.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
