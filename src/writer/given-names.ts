import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import { findName, KnownName, qualify, requireName, requireNCName } from '../name-cache/known-name.js';
import { bindingFault, conflict, XML_NAMESPACE, XMLNS_NAMESPACE } from '../namespaces/bindings.js';
import type { ExpandedName } from '../syntax/names.js';
import type { ContentRules } from './content-rules.js';
import type { DocumentState } from './document-state.js';
import { NO_TAG } from './position.js';

/** A name that a call gave by its namespace, not yet checked. */
export interface NameParts {
  readonly prefix: unknown;
  readonly namespaceURI: unknown;
  readonly localName: unknown;
  /** Whether the namespace was the first argument, where a name could have been meant. */
  readonly isURIFirst: boolean;
}

/** A name as plain data: its parts, or anything else as the name as typed. */
export type GivenName = NameParts | string;

/** Reads each property of a `Name` object once. */
export function partsOf({ prefix, namespaceURI, localName }: ExpandedName): NameParts {
  return { prefix: prefix ?? undefined, namespaceURI, localName, isURIFirst: false };
}

/** Whether a first argument can be meant as a namespace. This keeps `('title', 'Hello')` from making one. */
export function looksLikeNamespace(uri: string): boolean {
  return uri === '' || uri.includes(':');
}

/** Refuses `('dc:creator', 'Ada')`, where a name and a text were meant, and a namespace and a name are taken. */
export function refusePrefixedName(given: GivenName, { at, namespaces }: DocumentState): void {
  if (typeof given !== 'object' || !given?.isURIFirst || typeof given.namespaceURI !== 'string') return;
  const uri = given.namespaceURI;
  const prefix = uri.slice(0, Math.max(uri.indexOf(':'), 0));
  if (prefix === '' || prefix === 'urn' || prefix === 'http' || prefix === 'https') return;
  const scope = namespaces.view(() => (at.tag === NO_TAG ? undefined : at.element.name));
  if (scope.getNamespaceURI(prefix) === null || scope.getPrefix(uri) !== null || !findName(uri)) return;
  throw new XMLError(
    'invalid-name',
    `The first argument, ${quote(uri)}, is taken as a namespace here, but is a name with the prefix ${quote(prefix)}`,
    'For an element with text, call writeElement. For a namespace like this, give a Name object.',
  );
}

/** Checks that `prefix` can be bound to `uri`. */
export function checkBinding(prefix: unknown, uri: unknown, rules: ContentRules): void {
  if (prefix !== '') requireNCName(prefix, 'prefix');
  const fault = bindingFault(prefix as string, rules.namespace(uri), rules.version);
  if (fault) throw conflict(fault);
}

/** Checks the name of an element. */
export function elementName(given: GivenName, rules: ContentRules): KnownName {
  const name = checkParts(given, rules, false);
  if (name.namespaceURI !== undefined) checkPairing(name, rules);
  else if (name.prefix === 'xmlns') throw conflict('An element cannot have the prefix xmlns');
  return name;
}

/** Checks the name of an attribute. One in no namespace, and a declaration, come back as typed. */
export function attributeName(given: GivenName, rules: ContentRules): KnownName {
  const name = checkParts(given, rules, true);
  const { prefix, localName, namespaceURI } = name;
  if (namespaceURI === undefined) return name;
  if (namespaceURI === '' && !prefix) return requireName(localName);
  if (namespaceURI === XMLNS_NAMESPACE && (!prefix || prefix === 'xmlns')) {
    return requireName(localName === 'xmlns' && !prefix ? localName : `xmlns:${localName}`);
  }
  // An attribute cannot be in the default namespace, so an empty prefix leaves the choice to the writer.
  const requested = prefix === '' ? new KnownName(localName, undefined, localName, namespaceURI) : name;
  checkPairing(requested, rules);
  return requested;
}

function checkParts(given: GivenName, rules: ContentRules, isAttribute: boolean): KnownName {
  if (typeof given !== 'object' || given === null) return requireName(given);
  const namespaceURI = rules.namespace(given.namespaceURI);
  if (given.isURIFirst && !looksLikeNamespace(namespaceURI)) {
    let meant = isRecord(given.localName)
      ? 'attributes, call writeAttributes'
      : 'an element with text, call writeElement';
    if (isAttribute) meant = "an attribute with a prefix, give its whole name, as in writeAttribute('xsi:type', value)";
    throw new XMLError(
      'invalid-name',
      `The first argument, ${quote(namespaceURI)}, is taken as a namespace here, but is no URI`,
      `For ${meant}. For a namespace without a colon, give a Name object.`,
    );
  }
  const localName = requireNCName(given.localName, 'local name');
  const requested = given.prefix ?? undefined;
  const prefix = requested === undefined || requested === '' ? requested : requireNCName(requested, 'prefix');
  return new KnownName(qualify(prefix ?? '', localName), prefix, localName, namespaceURI);
}

function checkPairing({ prefix, namespaceURI = '' }: KnownName, rules: ContentRules): void {
  if (prefix && namespaceURI === '') throw conflict(`The prefix ${quote(prefix)} needs a namespace`);
  const fault = bindingFault(prefix ?? (namespaceURI === XML_NAMESPACE ? 'xml' : ''), namespaceURI, rules.version);
  if (fault) throw conflict(fault);
}
