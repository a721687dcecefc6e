import type { AttributeDeclaration } from '../../contracts/declarations.js';
import { type ParsedName, UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import { applyAttributeType } from '../../dtd/entity-references.js';
import { TableName } from '../../reader/tokenizer/name-table.js';
import type { Token } from '../tokens/tokens.js';

/** An attribute or a namespace declaration. A default from the DOCTYPE has no `token`. */
export interface OutlineAttribute {
  readonly name: ParsedName;
  readonly value: string;
  readonly token: Token | undefined;
}

/** An attribute of a tag, with its value normalised for the type that the DOCTYPE gives it (XML 1.0 §3.3.3). */
export function asDeclared(
  attribute: OutlineAttribute,
  declaration: AttributeDeclaration | undefined,
): OutlineAttribute {
  return declaration
    ? { ...attribute, value: applyAttributeType(attribute.value, declaration.attributeType) }
    : attribute;
}

/** The attribute that a declaration gives to a tag that lacks it, if it gives any (XML 1.0 §3.3.2). */
export function defaultOf({ name, value, unknownEntity }: AttributeDeclaration): OutlineAttribute | undefined {
  if (value === undefined) return undefined;
  const marked = unknownEntity === undefined ? value : `${UNKNOWN_ENTITY_MARK}${unknownEntity};`;
  return { name: new TableName(name), value: marked, token: undefined };
}
