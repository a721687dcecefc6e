import type { PrefixResolver } from '../contracts/validator.js';
import { quote, XMLError } from '../errors/errors.js';
import type { Namespaces } from '../namespaces/namespaces.js';

/** The scope for values that are qualified names. It refuses a prefix whose declaration a canonical form leaves out. */
export function scopeOfValues(namespaces: Namespaces): PrefixResolver {
  const { rendered } = namespaces;
  if (!rendered) return namespaces;
  return {
    uriOf(prefix) {
      const uri = namespaces.uriOf(prefix);
      if (uri === rendered.uriOf(prefix)) return uri;
      const listed = quote(prefix || '#default');
      const problem = `A value needs the declaration of ${listed}, which this canonical form leaves out`;
      throw new XMLError('not-valid', problem, 'List it in inclusivePrefixes, or use an inclusive form.');
    },
  };
}
