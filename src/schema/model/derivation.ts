import type { Derivation, SchemaType } from './components.js';

/** No derivation is blocked. */
export const NO_DERIVATIONS: ReadonlySet<Derivation> = new Set();

/**
 * Whether `type` is `ancestor` or is derived from it by no derivation that is `blocked` (XML Schema Part 1 §3.4.6 and
 * §3.14.6, "Type Derivation OK"). A member of a union counts as a restriction of that union.
 */
export function isDerivedFrom(type: SchemaType, ancestor: SchemaType, blocked = NO_DERIVATIONS): boolean {
  if (type === ancestor) return true;
  const targets = new Set([ancestor]);
  if (!blocked.has('restriction')) {
    for (const target of targets) {
      if (target.kind === 'simple') for (const member of target.memberTypes) targets.add(member);
    }
  }
  for (let link: SchemaType | undefined = type; link !== undefined; link = link.base) {
    if (targets.has(link)) return true;
    if (blocked.has(link.kind === 'complex' ? link.derivation : 'restriction')) return false;
  }
  // The bases of a simple type end at `anySimpleType`, whose base is `anyType`.
  return isAnyType(ancestor);
}

/** Whether `type` is `xs:anyType`. */
export function isAnyType(type: SchemaType): boolean {
  return type.kind === 'complex' && type.base === undefined;
}
