import { itemsOf } from '../../datatypes/white-space.js';
import type { Wildcard } from '../../model/components.js';
import { needsLaterVersion } from '../documents/later-version.js';
import type { SchemaNode } from '../documents/schema-node.js';

/** The wildcard of an `xs:any` or an `xs:anyAttribute` (XML Schema Part 1 §3.10.2). */
export function wildcardOf(node: SchemaNode): Wildcard {
  const { namespace = '##any', processContents = 'strict' } = node.attributes;
  const own = node.use.namespace;
  const isNegated = namespace === '##any' || namespace === '##other';
  const uriOf = (item: string): string => (item === '##targetNamespace' ? own : item === '##local' ? '' : item);
  const namespaces = namespace === '##other' ? [own, ''] : isNegated ? [] : itemsOf(namespace).map(uriOf);
  return {
    kind: 'wildcard',
    isNegated,
    namespaces: new Set(namespaces),
    processContents: processContents as Wildcard['processContents'],
  };
}

/** Returns a union or an intersection of wildcards, if one wildcard of XML Schema 1.0 can say the same (§3.10.6). */
export function checkExpressible(wildcard: Wildcard, node: SchemaNode): Wildcard {
  const { isNegated, namespaces } = wildcard;
  if (!isNegated || namespaces.size === 0 || (namespaces.has('') && namespaces.size <= 2)) return wildcard;
  throw node.locate(needsLaterVersion('This combination of xs:anyAttribute wildcards'));
}
