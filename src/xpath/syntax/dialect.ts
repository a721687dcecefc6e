// What the text of an expression is read by.
import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { XML_NAMESPACE } from '../../namespaces/bindings.js';

/** `'1.0'` is the compatibility mode of XPath 2.0, in which numbers are doubles. */
export type Version = '1.0' | '2.0';

/** The namespace of the built-in functions. */
export const FUNCTIONS_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';

/** The settings that decide what a text means. */
export interface Dialect {
  readonly version: Version;
  /** Whether every name test goes by namespace. Otherwise one whose prefix is not in `namespaces` matches as written. */
  readonly strictNames: boolean;
  /** From prefix to URI. `''` is for elements and types without a prefix. */
  readonly namespaces: { get(prefix: string): string | undefined };
}

/** The namespace of a prefix. Four prefixes need no binding. */
export function namespaceOf(prefix: string, { namespaces }: Dialect): string | undefined {
  const bound = namespaces.get(prefix);
  if (bound !== undefined) return bound;
  if (prefix === 'xs') return XSD_NAMESPACE;
  if (prefix === 'xsi') return `${XSD_NAMESPACE}-instance`;
  return prefix === 'fn' ? FUNCTIONS_NAMESPACE : prefix === 'xml' ? XML_NAMESPACE : undefined;
}
