import { bindingFault, XML_NAMESPACE, XMLNS_NAMESPACE } from '../namespaces/bindings.js';
import { qualify } from '../namespaces/prefix-choice.js';
import { quote, XMLError } from '../syntax/errors.js';
import { type NameRequest, requireName, requireNCName } from '../syntax/known-name.js';
import type { ExpandedName } from '../syntax/names.js';
import { isRecord } from '../syntax/records.js';
import type { ContentRules } from './content-rules.js';

/**
 * A name as the arguments of a call gave it, not yet checked: a string as typed, a `Name` object, or one of these
 * for the forms that take the parts one by one.
 */
export class NameParts {
  constructor(
    readonly prefix: unknown,
    readonly namespaceURI: unknown,
    readonly localName: unknown,
    /** Whether the namespace was the first argument, where a name could have been meant. */
    readonly isURIFirst: boolean,
  ) {}
}

/** Whether a first argument can be meant as a namespace. This keeps `('title', 'Hello')` from making one. */
export function looksLikeNamespace(uri: string): boolean {
  return uri === '' || uri.includes(':');
}

/** Checks that `prefix` can be bound to `uri`. */
export function checkBinding(prefix: unknown, uri: unknown, rules: ContentRules): void {
  if (prefix !== '') requireNCName(prefix, 'prefix');
  const fault = bindingFault(prefix as string, rules.namespace(uri), rules.version);
  if (fault) throw conflict(fault);
}

/** Checks the name of an element. */
export function elementRequest(given: unknown, rules: ContentRules): NameRequest {
  const request = checkParts(given, rules);
  if (request.namespaceURI !== undefined) checkPairing(request, rules);
  else if (request.prefix === 'xmlns') throw conflict('An element cannot have the prefix xmlns');
  return request;
}

/** Checks the name of an attribute. One in no namespace, and a declaration, come back as typed. */
export function attributeRequest(given: unknown, rules: ContentRules): NameRequest {
  const request = checkParts(given, rules);
  const { prefix, localName, namespaceURI } = request;
  if (namespaceURI === undefined) return request;
  if (namespaceURI === '' && !prefix) return requireName(localName);
  if (namespaceURI === XMLNS_NAMESPACE && (!prefix || prefix === 'xmlns')) {
    return requireName(localName === 'xmlns' && !prefix ? localName : `xmlns:${localName}`);
  }
  // An attribute cannot be in the default namespace, so an empty prefix is no wish.
  const wish = prefix === '' ? { name: localName, prefix: undefined, localName, namespaceURI } : request;
  checkPairing(wish, rules);
  return wish;
}

function checkParts(given: unknown, rules: ContentRules): NameRequest {
  if (typeof given !== 'object' || given === null) return requireName(given);
  const parts = given as ExpandedName;
  const namespaceURI = rules.namespace(parts.namespaceURI);
  if (given instanceof NameParts && given.isURIFirst && !looksLikeNamespace(namespaceURI)) {
    const meant = isRecord(parts.localName)
      ? 'attributes, call writeAttributes'
      : 'an element with text, call writeElement';
    throw new XMLError(
      'invalid-name',
      `The first argument, ${quote(namespaceURI)}, is taken as a namespace here, but is no URI`,
      `For ${meant}. For a namespace without a colon, give a Name object.`,
    );
  }
  const localName = requireNCName(parts.localName, 'local name');
  const prefix = parts.prefix ?? undefined;
  if (prefix !== undefined && prefix !== '') requireNCName(prefix, 'prefix');
  return { name: qualify(prefix ?? '', localName), prefix, localName, namespaceURI };
}

function checkPairing({ prefix, namespaceURI }: NameRequest, rules: ContentRules): void {
  if (prefix && namespaceURI === '') throw conflict(`The prefix ${quote(prefix)} needs a namespace`);
  const fault = bindingFault(
    prefix ?? (namespaceURI === XML_NAMESPACE ? 'xml' : ''),
    namespaceURI ?? '',
    rules.version,
  );
  if (fault) throw conflict(fault);
}

/** The error for a binding that cannot be made. */
export function conflict(problem: string): XMLError {
  return new XMLError('namespace-conflict', problem, 'Use another prefix or namespace.');
}
