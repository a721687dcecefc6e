// The functions on URIs (Functions §7.4.10 to §7.4.12 and §8).
import { quote } from '../../errors/errors.js';
import { dynamicError } from '../errors.js';
import { isCastable } from '../values/cast.js';
import { Atom } from '../values/items.js';
import type { Library } from './signatures.js';

/** The five parts of a URI (RFC 3986 §B), each with its sign. */
const URI_PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

/** An `xs:anyURI`, or none. */
export function anyURI(uri: string | undefined): Atom | undefined {
  return uri === undefined ? uri : new Atom('anyURI', uri);
}

/** `reference` against `base` (RFC 3986 §5.2). Unlike `URL`, it escapes nothing and takes a relative base. */
export function resolveReference(reference: string, base: string | undefined): string {
  const [, scheme, authority, path, query, fragment = ''] = URI_PARTS.exec(reference) as (string | undefined)[];
  if (scheme !== undefined || base === undefined) return reference;
  const [, baseScheme = '', baseAuthority = '', basePath, baseQuery = ''] = URI_PARTS.exec(base) as string[];
  if (authority === undefined && !path) return baseScheme + baseAuthority + basePath + (query ?? baseQuery) + fragment;
  const folder = baseAuthority && !basePath ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const merged = authority !== undefined || path?.startsWith('/') ? (path as string) : folder + path;
  return baseScheme + (authority ?? baseAuthority) + withoutDots(merged) + (query ?? '') + fragment;
}

function withoutDots(path: string): string {
  const isAbsolute = path.startsWith('/');
  const segments = (isAbsolute ? path.slice(1) : path).split('/');
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (segment !== '.' && (segment !== '..' || !isAbsolute)) kept.push(segment);
    if (index === segments.length - 1 && (segment === '.' || segment === '..')) kept.push('');
  }
  return (isAbsolute ? '/' : '') + kept.join('/');
}

/** Whether `text` can be read as a URI. */
export function isURI(text: string): boolean {
  return isCastable(text, 'anyURI', '2.0');
}

function resolveURI(reference: string, given: string | undefined, staticBase: string | undefined): Atom | undefined {
  const base = given ?? staticBase;
  if (!isURI(reference)) throw dynamicError('FORG0002', `${quote(reference)} is not a URI`);
  if (URI_PARTS.exec(reference)?.[1]) return anyURI(reference);
  if (base === undefined) throw dynamicError('FONS0005', 'There is no base URI', 'Give one as the second argument.');
  const [, scheme, authority, path, , fragment] = URI_PARTS.exec(base) as string[];
  const isHierarchic = scheme && (authority || path.startsWith('/')) && !fragment;
  if (given === undefined || (isURI(base) && isHierarchic)) return anyURI(resolveReference(reference, base));
  throw dynamicError('FORG0002', `${quote(base)} cannot be a base URI`, 'Give an absolute one, without a fragment.');
}

function escaping(unsafe: RegExp): (text: string) => string {
  const escapeByte = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return (text) => text.replace(unsafe, (run) => Array.from(new TextEncoder().encode(run), escapeByte).join(''));
}

/** The functions of this file. */
export const URI_FUNCTIONS: Library = {
  'resolve-uri': ['string! [string] @base -> other?', resolveURI],
  'static-base-uri': ['@base -> other?', anyURI],
  'encode-for-uri': ['text -> string', escaping(/[^\w.~-]+/g)],
  'iri-to-uri': ['text -> string', escaping(/[^!#-;=?-[\]_a-z~]+/g)],
  'escape-html-uri': ['text -> string', escaping(/[^ -~]+/g)],
};
