// The rules that can be checked only when every element has its type and its substitutes.
import { quote, type XMLError } from '../../../errors/errors.js';
import type { ModelGroup, Particle } from '../../model/components.js';
import { isAnyType } from '../../model/derivation.js';
import type { Compilation } from '../compilation.js';
import { attributeGroup } from '../components/attributes.js';
import { namedGroup } from '../components/particles.js';
import type { SchemaNode } from '../documents/schema-node.js';
import { checkLimit } from '../limits.js';
import { checkUnambiguous } from './ambiguity.js';
import { whyNoRestriction } from './particle-restriction.js';
import { whyNoAttributeRestriction, whyNoTypeRestriction } from './restriction.js';

const ONLY_NARROW = 'A restriction repeats what it keeps, in the same order, and can only narrow it.';

/** Checks the content models, the restrictions and the redefined groups of a schema. */
export function checkComponents(compilation: Compilation): void {
  const { budget, warnings } = compilation;
  const sizes = new Map<ModelGroup, number>();
  /** Pays for a walk through `particle` with its groups written out, before the walk is made. */
  const admit = (particle: Particle | undefined, node: SchemaNode): void => {
    const size = particle ? sizeOf(particle, sizes) : 0;
    checkLimit('particles', size, node);
    budget.spend(size, node);
  };

  const checked = new Set<Particle>();
  for (const [type, node] of compilation.complexTypes) {
    const { particle, base } = type;
    if (particle !== undefined && !checked.has(particle)) {
      checked.add(particle);
      admit(particle, node);
      checkUnambiguous(compilation, particle, node);
    }
    if (type.derivation === 'extension' || base?.kind !== 'complex' || isAnyType(base)) continue;
    admit(base.particle, node);
    const fault = (reason: string): XMLError =>
      node.fault(`This is no restriction of ${quote(base.localName)}: ${reason}`, ONLY_NARROW);
    const reason = whyNoTypeRestriction(type, base);
    if (reason) throw fault(reason);
    if (type.content === 'simple') continue;
    const mismatch = whyNoRestriction(particle, base.particle, (work) => budget.spend(work, node));
    if (mismatch) warnings.tolerate(fault(mismatch));
  }

  for (const [node, original] of compilation.definitions.restricted) {
    let reason: string | undefined;
    if (node.name === 'group') {
      const [own, base] = [node, original].map((group): Particle => {
        const particle = { min: 1, max: 1, term: namedGroup(compilation, group), documentation: '' };
        admit(particle, group);
        return particle;
      });
      reason = whyNoRestriction(own, base, (work) => budget.spend(work, node));
    } else reason = whyNoAttributeRestriction(attributeGroup(compilation, node), attributeGroup(compilation, original));
    if (reason === undefined) continue;
    const problem = `This xs:${node.name} neither refers to the one that it redefines nor restricts it: ${reason}`;
    if (node.name !== 'group') throw node.fault(problem, ONLY_NARROW);
    warnings.tolerate(node.fault(problem, ONLY_NARROW));
  }
}

function sizeOf({ term }: Particle, sizes: Map<ModelGroup, number>): number {
  if (term.kind === 'element' || term.kind === 'wildcard') return 1;
  let size = sizes.get(term);
  if (size === undefined) {
    size = 1;
    for (const member of term.particles) size += sizeOf(member, sizes);
    sizes.set(term, size);
  }
  return size;
}
