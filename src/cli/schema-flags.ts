import { relative } from 'node:path';
import { type Name, XMLError } from '../index.js';
import type { LoadSchemaOptions } from '../node/schema-files.js';
import type { Flags, FlagValues } from './command.js';
import { describe } from './standard-streams.js';

/** The flags of every command that loads a schema. */
export const SCHEMA_FLAGS = {
  root: { value: 'NAME', repeats: true, help: 'allow only this root element: a local name, or {URI}name' },
  location: { value: 'URL=FILE', repeats: true, help: 'read FILE where the schema refers to this URL or namespace' },
} as const satisfies Flags;

/** The options of `loadSchema` that `SCHEMA_FLAGS` ask for. */
export function schemaOptionsOf({ root, location = [] }: FlagValues<typeof SCHEMA_FLAGS>): LoadSchemaOptions {
  return { roots: root?.map(rootName), locations: Object.fromEntries(location.map(urlAndFile)) };
}

/** Throws an error from loading a schema again, with the file in it as a user would type it. */
export function throwSchemaFault(error: unknown): never {
  const shown = (path: string): string => {
    const short = relative('.', path);
    return short.startsWith('..') ? path : short;
  };
  if (error instanceof XMLError) throw error.source === undefined ? error : error.at({ source: shown(error.source) });
  const { path } = error as NodeJS.ErrnoException;
  throw path === undefined ? error : new Error(`${shown(path)}: ${describe(error)}`);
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
