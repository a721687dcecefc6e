// What element declarations get once all else is built: types, values, identity constraints and substitutes
// (XML Schema Part 1 §3.3).
import { quote } from '../../../errors/errors.js';
import type { SchemaElement, SchemaType, ValueConstraint } from '../../model/components.js';
import { isEmptiable } from '../../model/content-tree.js';
import { isDerivedFrom } from '../../model/derivation.js';
import { type Compilation, derivationsOf, type Mutable } from '../compilation.js';
import type { SchemaNode } from '../documents/schema-node.js';
import { textTypeOf, typeNamed, typeOf } from './complex-types.js';
import { ConstraintBuilder } from './identity-constraints.js';
import { checkUsable, valueConstraintOf } from './value-constraints.js';

/** Completes all elements. Their anonymous types declare more, which the loop meets in turn, at no depth of stack. */
export function completeElements(compilation: Compilation): void {
  const constraints = new ConstraintBuilder();
  for (const [element, node] of compilation.elements) {
    const [first] = node.children;
    const inner = first?.name === 'simpleType' || first?.name === 'complexType' ? first : undefined;
    const { type } = node.attributes;
    if (inner !== undefined) {
      node.refuse(['type'], `an xs:${inner.name}`);
      element.type = typeOf(compilation, inner);
    } else if (type !== undefined) element.type = typeNamed(compilation, node, type);
    else if (element.head !== undefined) element.type = element.head.type;
    if (element.type.kind === 'simple') checkUsable(node, element.type);
    element.valueConstraint = elementValueOf(node, element.type);
    if (node.children.length > (inner ? 1 : 0)) {
      element.identityConstraints = node.children.slice(inner ? 1 : 0).map((child) => constraints.add(child));
    }
    if (element.head !== undefined) joinSubstitutionGroups(compilation, element, element.head, node);
  }
  constraints.link();
}

/** Whether `member`, which is in the substitution group of `head`, may stand for it (§3.3.6). */
export function isSubstitutable(member: SchemaElement, head: SchemaElement): boolean {
  if (head.block.has('substitution')) return false;
  const blocked = new Set(head.block);
  // Each type on the way, from the member's base up to the head's, blocks too.
  for (let type: SchemaType | undefined = member.type; type && type !== head.type; ) {
    type = type.base;
    if (type?.kind === 'complex') for (const derivation of type.block) blocked.add(derivation);
  }
  return isDerivedFrom(member.type, head.type, blocked);
}

function elementValueOf(node: SchemaNode, type: SchemaType): ValueConstraint | undefined {
  const constraint = valueConstraintOf(node, textTypeOf(type));
  if (constraint === undefined || type.kind === 'simple' || type.content === 'simple') return constraint;
  if (type.content === 'mixed' && isEmptiable(type.particle)) return constraint;
  const problem = `The element ${quote(node.attributes.name)} has a ${constraint.kind} value, but cannot hold text alone`;
  throw node.fault(problem, `Remove the attribute ${constraint.kind}, or give the element a simple type.`);
}

function joinSubstitutionGroups(
  compilation: Compilation,
  element: SchemaElement,
  head: SchemaElement,
  node: SchemaNode,
): void {
  if (!isDerivedFrom(element.type, head.type, derivationsOf(compilation.elements.get(head) as SchemaNode, 'final'))) {
    const isFinal = isDerivedFrom(element.type, head.type);
    const how = isFinal ? 'is derived in a way that the final of the head forbids' : "is not derived from the head's";
    const problem = `${quote(element.localName)} cannot stand for ${quote(head.localName)}, since its type ${how}`;
    throw node.fault(problem, isFinal ? 'Change that final.' : 'Derive it, or remove the substitutionGroup.');
  }
  if (element.isAbstract) return;
  let bases = 0;
  for (let type: SchemaType | undefined = element.type; type; type = type.base) bases++;
  for (let outer: Mutable<SchemaElement> | undefined = head; outer; outer = outer.head) {
    compilation.budget.spend(bases, node);
    if (!isSubstitutable(element, outer)) continue;
    if (outer.substitutes.length === 0) outer.substitutes = [element];
    else (outer.substitutes as SchemaElement[]).push(element);
  }
}
