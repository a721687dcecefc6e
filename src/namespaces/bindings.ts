import type { NamespaceBinding } from '../contracts/xml-reader.js';
import { quote, XMLError } from '../errors/errors.js';
import { ILLEGAL, type XMLVersion } from '../syntax/characters.js';
import { isNCName } from '../syntax/names.js';

/** The namespace of the prefix `xml`. */
export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
/** The namespace of the attributes that declare namespaces. */
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
/** The namespace of `xsi:type` and `xsi:nil`. */
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

export type { NamespaceBinding };

/** Why `prefix` cannot be declared as `uri` (Namespaces in XML §3), or `undefined` if it can. */
export function bindingFault(prefix: string, uri: string, version: XMLVersion): string | undefined {
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE) return 'The prefix xmlns and its namespace cannot be declared';
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE)) {
    return `The prefix xml and the namespace ${XML_NAMESPACE} belong only to each other`;
  }
  if (prefix !== '' && uri === '' && version === '1.0') {
    return `The prefix ${quote(prefix)} cannot have an empty namespace in XML 1.0`;
  }
  return undefined;
}

/** Whether every version of XML can declare `prefix` as `uri`. */
export function isWritableBinding(prefix: string, uri: unknown): boolean {
  if (typeof uri !== 'string' || (prefix !== '' && !isNCName(prefix))) return false;
  return ILLEGAL['1.0'].indexIn(uri) < 0 && bindingFault(prefix, uri, '1.0') === undefined;
}

/** The name of the attribute that declares `prefix`. */
export function declarationName(prefix: string): string {
  return prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
}

/** The prefix that an attribute of this name declares, or `undefined` if it is not a declaration. */
export function prefixDeclaredBy(name: string): string | undefined {
  if (name[0] !== 'x') return undefined;
  if (name === 'xmlns') return '';
  return name.length > 6 && name.startsWith('xmlns:') ? name.slice(6) : undefined;
}

/** The error for a binding that cannot be made. */
export function conflict(problem: string): XMLError {
  return new XMLError('namespace-conflict', problem, 'Use another prefix or namespace.');
}
