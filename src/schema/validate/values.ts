// The values of attributes and elements: against their types and fixed values, and on to the IDs and keys.

import type { SimpleType, ValueContext, ValueFault } from '../../datatypes/simple-type.js';
import { valueKey } from '../../datatypes/values.js';
import { quote } from '../../errors/errors.js';
import type { ValueConstraint } from '../model/components.js';
import type { Faults } from './faults.js';
import type { DocumentName, Frame } from './frame.js';
import type { FieldValue, IdentityConstraints } from './identity.js';
import type { References } from './references.js';

/** Checks the values of one document. */
export class ValueRules {
  constructor(
    private readonly faults: Faults,
    private readonly references: References,
    private readonly identity: IdentityConstraints,
  ) {}

  /** Checks the value of an attribute on the element of `frame`. */
  checkAttribute(
    frame: Frame,
    found: DocumentName & { readonly value: string },
    type: SimpleType,
    constraint: ValueConstraint | undefined,
    context: ValueContext,
  ): void {
    const text = found.value;
    const isValid = this.check(frame, found.name, type, text, constraint, context);
    if (isValid && this.identity.concerns(frame)) this.identity.attribute(found, { type, text, context });
  }

  /** Checks the text of an element, and says whether it is valid. */
  checkElement(frame: Frame, text: string, context: ValueContext): boolean {
    const type = frame.simpleType as SimpleType;
    const constraint = frame.declaration?.valueConstraint;
    if (text !== '' || constraint === undefined) return this.check(frame, undefined, type, text, constraint, context);
    // An empty element has the default as its value, which its `xsi:type` may refuse.
    return this.check(frame, undefined, type, constraint.text, undefined, constraint.context);
  }

  /** The value that `checkElement` has passed, as a field of a key. */
  fieldOf({ declaration, simpleType: type }: Frame, text: string, context: ValueContext): FieldValue {
    const constraint = text === '' ? declaration?.valueConstraint : undefined;
    return constraint ? { type, text: constraint.text, context: constraint.context } : { type, text, context };
  }

  /** Checks the text of mixed content that has a fixed value. */
  checkFixedText(frame: Frame, text: string, fixed: ValueConstraint): void {
    if (text !== '' && text !== fixed.text) this.report(frame, undefined, text, differsFrom(fixed));
  }

  /** Reports a value that is wrong. */
  report(frame: Frame, attributeName: string | undefined, text: string, fault: ValueFault): void {
    const holder = attributeName === undefined ? frame.name : `the attribute ${attributeName}`;
    const { reason, advice = 'Correct the value.', constraint, expected } = fault;
    const problem = `The value ${quote(text)} of ${holder} ${reason}`;
    this.faults.report([problem, advice, constraint, expected], frame, attributeName);
  }

  private check(
    frame: Frame,
    attributeName: string | undefined,
    type: SimpleType,
    text: string,
    constraint: ValueConstraint | undefined,
    context: ValueContext,
  ): boolean {
    let result = type.check(text, context);
    if (constraint?.kind === 'fixed' && typeof result === 'string' && !equals(constraint, type, text, context)) {
      result = differsFrom(constraint);
    }
    if (typeof result === 'string') {
      if (type.hasReferences) this.references.add(type, text, context, frame, attributeName);
      return true;
    }
    this.report(frame, attributeName, text, result);
    this.references.isIncomplete ||= type.builtIn === 'ID';
    return false;
  }
}

function equals(fixed: ValueConstraint, type: SimpleType, text: string, context: ValueContext): boolean {
  if (text === fixed.text && !type.hasQNames) return true;
  const key = valueKey(type, text, context);
  if (key === fixed.key) return true;
  // The key is that of the declared type. An `xsi:type` can give the same text another value.
  return typeof type.check(fixed.text, fixed.context) === 'string' && key === valueKey(type, fixed.text, fixed.context);
}

function differsFrom(fixed: ValueConstraint): ValueFault {
  return { constraint: 'fixed', expected: fixed.text, reason: `is not ${quote(fixed.text)}, the only one allowed` };
}
