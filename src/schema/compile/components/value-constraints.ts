// Default and fixed values, and what else elements and attributes ask of a simple type.

import type { SimpleType } from '../../../datatypes/simple-type.js';
import { valueKey } from '../../../datatypes/values.js';
import { quote } from '../../../errors/errors.js';
import type { ValueConstraint } from '../../model/components.js';
import type { SchemaNode } from '../documents/schema-node.js';

/** The `default` or `fixed` of `node`, checked against `type`. Without a type it is the text of mixed content. */
export function valueConstraintOf(node: SchemaNode, type: SimpleType | undefined): ValueConstraint | undefined {
  const { fixed } = node.attributes;
  const text = fixed ?? node.attributes.default;
  if (text === undefined) return undefined;
  if (fixed !== undefined) node.refuse(['default'], 'the attribute fixed');
  const kind = fixed === undefined ? 'default' : 'fixed';
  const context = node.scope;
  if (type === undefined) return { kind, text, context, key: text };
  if (isID(type)) throw node.fault(`An ID cannot have a ${kind} value`, `Remove the attribute ${kind}.`);
  const checked = type.check(text, context);
  if (typeof checked === 'string') return { kind, text, context, key: valueKey(type, text, context) };
  throw node.fault(`The ${kind} value ${quote(text)} ${checked.reason}`, checked.advice ?? 'Give a value of the type.');
}

/** Whether `own` is fixed to the same value, if `inherited` is fixed. `type` is that of `own`, unless it is mixed. */
export function keepsFixedValue(
  own: ValueConstraint | undefined,
  inherited: ValueConstraint | undefined,
  type: SimpleType | undefined,
): boolean {
  if (inherited?.kind !== 'fixed') return true;
  if (own?.kind !== 'fixed') return false;
  if (own.key === inherited.key) return true;
  // The inherited type may give the text another value: `anySimpleType` does, and so may a union.
  const { text, context } = inherited;
  return (
    type !== undefined && typeof type.check(text, context) === 'string' && valueKey(type, text, context) === own.key
  );
}

/** Whether `type` is `ID` or a restriction of it. */
export function isID(type: SimpleType): boolean {
  return type.builtIn === 'ID';
}

/** Throws if `type` is a `NOTATION` that lists no notations (XML Schema Part 2 §3.2.19). */
export function checkUsable(node: SchemaNode, type: SimpleType): void {
  if (type.primitive !== 'NOTATION' || type.facets.enumeration !== undefined) return;
  throw node.fault('xs:NOTATION cannot be used as it is', 'Restrict it by an enumeration of notations.');
}
