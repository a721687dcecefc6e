// The three ways to derive a simple type (Part 1 §3.14.6). The caller adds the place to a fault.
import { XMLError } from '../errors/errors.js';
import { builtInType, createType, rootValues } from './built-in-types.js';
import { restrictFacets } from './facets.js';
import type { FacetDeclaration, SimpleType, SimpleTypeHeader } from './simple-type.js';

export { isFacetName } from './facets.js';

/** The header of a type without a name. */
export const ANONYMOUS: SimpleTypeHeader = { namespaceURI: '', localName: undefined, final: new Set() };

/** A value may be tried against every member of a union, and of the unions in that. */
const MOST_MEMBERS = 10_000;
const DEEPEST_UNION = 100;

/** The values of `base` that meet `facets`. */
export function restrictType(
  base: SimpleType,
  facets: readonly FacetDeclaration[],
  header: SimpleTypeHeader,
): SimpleType {
  if (base.variety === 'any') {
    throw new XMLError('invalid-schema', 'anySimpleType cannot be restricted', 'Restrict a type such as string.');
  }
  requireNotFinal(base, 'restriction');
  return createType({ ...base, ...header, base, facets: restrictFacets(base, facets) });
}

/** Lists of values of `itemType`, with blanks between them. */
export function listType(itemType: SimpleType, header: SimpleTypeHeader): SimpleType {
  if (!isAtomicThroughout(itemType)) {
    const problem = `The items of a list cannot have ${describe(itemType)}, since its values can be lists`;
    throw new XMLError('invalid-schema', problem, 'Use an atomic type, or a union of atomic types.');
  }
  requireNotFinal(itemType, 'list');
  const values = rootValues('list', builtInType('anySimpleType'), true);
  return createType({ ...header, ...values, builtIn: 'anySimpleType', itemType });
}

/** The values of all `memberTypes`. */
export function unionType(memberTypes: readonly SimpleType[], header: SimpleTypeHeader): SimpleType {
  if (memberTypes.length === 0) throw new XMLError('invalid-schema', 'A union has no members', 'Give it a type.');
  for (const member of memberTypes) requireNotFinal(member, 'union');
  limitMembers(memberTypes);
  const values = rootValues('union', builtInType('anySimpleType'));
  return createType({ ...header, ...values, builtIn: 'anySimpleType', memberTypes });
}

function isAtomicThroughout(type: SimpleType): boolean {
  return type.variety === 'union' ? type.memberTypes.every(isAtomicThroughout) : type.variety === 'atomic';
}

function limitMembers(memberTypes: readonly SimpleType[]): void {
  let count = 0;
  let level = memberTypes;
  for (let depth = 1; level.length > 0; depth++) {
    const next: SimpleType[] = [];
    for (const member of level) {
      for (const part of member.itemType ? [member.itemType] : member.memberTypes) next.push(part);
      if (++count + next.length <= MOST_MEMBERS && depth <= DEEPEST_UNION) continue;
      const problem = `A union has more than ${MOST_MEMBERS} members in all, or is over ${DEEPEST_UNION} unions deep`;
      throw new XMLError('limit-exceeded', problem, 'List each member once.');
    }
    level = next;
  }
}

function requireNotFinal(type: SimpleType, derivation: 'restriction' | 'list' | 'union'): void {
  if (!type.final.has(derivation)) return;
  const problem = `No ${derivation} can be made of ${describe(type)}`;
  throw new XMLError('invalid-schema', problem, 'Its final, or the finalDefault of its schema, forbids that.');
}

function describe({ localName }: SimpleType): string {
  return localName === undefined ? 'this type' : `the type ${localName}`;
}
