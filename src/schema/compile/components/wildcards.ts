import { itemsOf } from '../../../datatypes/white-space.js';
import type { Wildcard } from '../../model/components.js';
import type { Compilation } from '../compilation.js';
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

/** The union or the intersection of `wildcards`, which one wildcard of XML Schema 1.0 must be able to say (§3.10.6). */
export function combineWildcards(
  compilation: Compilation,
  node: SchemaNode,
  wildcards: readonly Wildcard[],
  operation: (a: Wildcard, b: Wildcard) => Wildcard,
): Wildcard | undefined {
  if (wildcards.length < 2) return wildcards[0];
  const wildcard = wildcards.reduce((a, b) => {
    compilation.budget.spend(a.namespaces.size + b.namespaces.size, node);
    return operation(a, b);
  });
  const { isNegated, namespaces } = wildcard;
  if (!isNegated || namespaces.size === 0 || (namespaces.has('') && namespaces.size <= 2)) return wildcard;
  throw node.locate(needsLaterVersion('This combination of xs:anyAttribute wildcards'));
}
