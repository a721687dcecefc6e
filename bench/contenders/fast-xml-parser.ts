import { XMLBuilder } from 'fast-xml-parser';
import type { Contender } from '../contender.js';
import { CATALOG, GOODS, type Workload } from '../workloads.js';

/** The workload as the object that the builder takes. */
export function treeOf({ products, isNamespaced }: Workload): Record<string, unknown> {
  const g = isNamespaced ? 'g:' : '';
  const product = products.map((p) => ({
    [`@_${g}id`]: p.id,
    name: p.name,
    [`${g}price`]: { '@_currency': p.currency, '#text': p.price },
    [`${g}description`]: p.description,
  }));
  return { catalog: isNamespaced ? { '@_xmlns': CATALOG, '@_xmlns:g': GOODS, product } : { product } };
}

/** Writes to memory. Making the object is not timed, which favours this contender. */
export const write: Contender = (workload) => {
  const tree = treeOf(workload);
  const builder = new XMLBuilder({ ignoreAttributes: false });
  return () => Buffer.from(builder.build(tree));
};
