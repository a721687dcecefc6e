// What XML Schema 1.1 adds, so that a schema which needs it is told so.
import type { XMLCursor } from '../../../contracts/xml-reader.js';
import { XMLError } from '../../../errors/errors.js';

/** The namespace of the attributes that say for which versions an element is. */
export const VERSIONING_NAMESPACE = 'http://www.w3.org/2007/XMLSchema-versioning';

/** An element by its name, an attribute as `element@name`, a child as `parent/name`, and a type as `xs:name`. */
const ADDITIONS =
  ' assert assertion alternative openContent defaultOpenContent override explicitTimezone all/any all/group' +
  ' schema@defaultAttributes schema@xpathDefaultNamespace complexType@defaultAttributesApply attribute@inheritable' +
  ' any@notNamespace any@notQName anyAttribute@notNamespace anyAttribute@notQName element@targetNamespace' +
  ' attribute@targetNamespace selector@xpathDefaultNamespace field@xpathDefaultNamespace unique@ref key@ref keyref@ref' +
  ' xs:anyAtomicType xs:dateTimeStamp xs:dayTimeDuration xs:yearMonthDuration xs:error ';

/** Whether a feature, spelled as in `ADDITIONS`, came with 1.1. */
export function isAddition(feature: string): boolean {
  return ADDITIONS.includes(` ${feature} `);
}

/** The error for something that only 1.1 has. `what` starts the sentence. */
export function needsLaterVersion(what: string): XMLError {
  const problem = `${what} needs XML Schema 1.1, and only 1.0 is supported`;
  return new XMLError('invalid-schema', problem, 'Use the 1.0 edition of the schema, or take this part out.');
}

/** Whether the current element asks to be left out by a 1.0 processor (XML Schema 1.1 Part 1 §4.2.2). */
export function isForOtherVersion(cursor: XMLCursor): boolean {
  const least = cursor.getAttributeValue(VERSIONING_NAMESPACE, 'minVersion');
  const below = cursor.getAttributeValue(VERSIONING_NAMESPACE, 'maxVersion');
  return Number(least ?? 1) > 1 || Number(below ?? Infinity) <= 1;
}
