// Reads the files of a schema or a rule set: those that are given, and those that they refer to.
import { readFile, stat } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import type { OptionRule } from '../options/option-set.js';
import { isRelativePath } from '../sources/locations.js';
import type { Callers, DocumentRequest, LocatedContent, Requests, Unread } from '../sources/sources.js';

/** One file or several, each by its path or `file:` URL. */
export type SchemaPaths = string | URL | readonly (string | URL)[];

/** The option `locations`. */
export type Locations = Readonly<Record<string, string | URL>>;

/** The rule of the option `locations`. */
export const LOCATIONS_RULE: OptionRule = [
  undefined,
  (value) => isRecord(value) && Object.values(value).every((path) => absolutePath(path) !== undefined),
  'an object from URL or namespace to path',
];

/** Reads the files at `paths`, does the `work` on them, and answers its requests from `locations` and relative paths. */
export async function workOnFiles<Result>(
  paths: SchemaPaths,
  locations: Locations | undefined,
  callers: Callers,
  work: (given: LocatedContent[]) => Requests<Result>,
): Promise<Result> {
  const mapped = new Map(Object.entries(locations ?? {}).map(([key, path]) => [key, absolutePath(path) as string]));
  const given: LocatedContent[] = [];
  for (const path of Array.isArray(paths) && paths.length > 0 ? paths : [paths]) {
    const location = absolutePath(path);
    if (location === undefined) {
      const advice = `Give a path or a file: URL, or an array of them. For text or bytes, use ${callers.compile}.`;
      throw new XMLError('invalid-value', `${callers.load} cannot read ${quote(path)}`, advice);
    }
    given.push(await readLocated(location));
  }
  const requests = work(given);
  let progress = requests.next();
  while (!progress.done) {
    const path = mappedPath(progress.value, mapped) ?? (await relativePath(progress.value));
    progress = requests.next(typeof path === 'string' ? await readLocated(path) : path);
  }
  return progress.value;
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
async function relativePath({ reference, base = '' }: DocumentRequest): Promise<string | Unread> {
  const advice = 'Name a file for it in the option locations (--location).';
  if (reference === '' || !isRelativePath(reference)) {
    return { reason: 'only a relative path is followed, and no URL is fetched', advice };
  }
  let reason = 'there is no such file';
  // A reference is a URI, but authors also write a file's name as it is, and with the slashes of Windows.
  for (const name of new Set([reference, withoutEscapes(reference).replaceAll('\\', '/')])) {
    const path = join(dirname(base), name);
    const found = await stat(path).catch((error: NodeJS.ErrnoException) => error.code ?? '');
    if (typeof found !== 'string' && found.isFile()) return path;
    if (found !== 'ENOENT')
      reason = typeof found === 'string' ? `looking for it gave ${found}` : 'it is no regular file';
  }
  return { reason, advice: 'Put the file there, or name another in the option locations (--location).' };
}

function withoutEscapes(reference: string): string {
  return reference.replace(/(?:%[0-9a-f]{2})+/gi, (hex) => Buffer.from(hex.replaceAll('%', ''), 'hex').toString());
}
