import { relative } from 'node:path';
import { type Name, XMLError } from '../index.js';
import type { LoadSchemaOptions } from '../node/schema-files.js';
import type { Flags, FlagValues } from './command.js';
import { describe, faultLine } from './standard-streams.js';

/** The flags of every command that loads a schema. */
export const SCHEMA_FLAGS = {
  root: { value: 'NAME', repeats: true, help: 'allow only this root element: a local name, or {URI}name' },
  location: { value: 'URL=FILE', repeats: true, help: 'read FILE where the schema refers to this URL or namespace' },
  lenient: { help: 'take the faults of a schema that common validators take, with a warning' },
} as const satisfies Flags;

/** The options of `loadSchema` that `SCHEMA_FLAGS` ask for. */
export function schemaOptionsOf({ root, location = [], lenient }: FlagValues<typeof SCHEMA_FLAGS>): LoadSchemaOptions {
  return { roots: root?.map(rootName), locations: Object.fromEntries(location.map(urlAndFile)), lenient };
}

/** Throws an error from loading a schema again, with the file in it as a user would type it. */
export function throwSchemaFault(error: unknown): never {
  if (error instanceof XMLError) throw withShortSource(error);
  const { path } = error as NodeJS.ErrnoException;
  throw path === undefined ? error : new Error(`${shortPath(path)}: ${describe(error)}`);
}

/** Prints the warnings of a schema on standard error, and returns it. */
export function printWarnings<Loaded extends { readonly warnings: readonly XMLError[] }>(schema: Loaded): Loaded {
  for (const { code, problem, advice, source, line, column } of schema.warnings) {
    const warning = new XMLError(code, `warning: ${problem}`, advice, { source, line, column });
    console.error(faultLine('schema', withShortSource(warning)));
  }
  return schema;
}

function withShortSource(error: XMLError): XMLError {
  return error.source === undefined ? error : error.at({ source: shortPath(error.source) });
}

function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') ? path : short;
}

function rootName(word: string): Name {
  const [, namespaceURI, localName] = /^\{(.*)\}(.*)$/.exec(word) ?? [];
  return localName === undefined ? word : { namespaceURI, localName };
}

/** Splits at the last "=", since a URL may have a query. */
function urlAndFile(word: string): [string, string] {
  const equals = word.lastIndexOf('=');
  if (equals <= 0 || equals === word.length - 1) throw new Error(`--location takes URL=FILE, not "${word}".`);
  return [word.slice(0, equals), word.slice(equals + 1)];
}
