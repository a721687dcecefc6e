import type {
  AttributeDeclaration,
  DocumentType,
  DTDDeclaration,
  EntityDeclaration,
} from '../contracts/declarations.js';
import { replaceEach } from '../engine/text-builder.js';
import { describeCodePoint, quote, XMLError } from '../errors/errors.js';
import { ILLEGAL_LITERALLY, type XMLVersion } from '../syntax/characters.js';
import { normalizeLineEnds } from '../syntax/line-ends.js';
import { NAME_CHARACTERS } from '../syntax/names.js';
import {
  applyAttributeType,
  expansionBudget,
  type Fail,
  normalizeAttributeValue,
  readReference,
  referenceFault,
} from './entity-references.js';
import { Scanner } from './scanner.js';

export type { DocumentType } from '../contracts/declarations.js';
export { checkEntityReference } from './entity-content.js';

/** The document around a DOCTYPE. */
export interface DoctypeContext {
  readonly version: XMLVersion;
  readonly standalone?: boolean | undefined;
  /** Entities that count as declared unless the internal subset gives their text. */
  readonly supplied?: ReadonlyMap<string, EntityDeclaration> | undefined;
  /** Told of the length of each expansion, in place of the default limit. */
  readonly spend?: ((length: number) => void) | undefined;
  /** Throws in place of `invalid-doctype`. */
  readonly fail?: Fail | undefined;
  /** Told of the index of each item of the internal subset, before it is read. */
  readonly onDeclaration?: ((index: number) => void) | undefined;
}

const NAME_TOKEN = new RegExp(`[:${NAME_CHARACTERS}]+`, 'uy');
const NOT_IN_PUBLIC_ID = /[^-\w \n\r'()+,./:=?;!*#@$%]/;
const KEYWORD_TYPE = /CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?/y;
const REPETITION = /[?*+]/y;
/** Each declaration and each open group takes memory, however short its text. */
const MOST_PARTS = 1e6;

const invalidDoctype: Fail = (problem, advice, index) => {
  throw new XMLError('invalid-doctype', problem, advice || 'Correct the DOCTYPE.', { index });
};

function limitParts({ length }: unknown[]): void {
  if (length > MOST_PARTS) throw new XMLError('limit-exceeded', `The DOCTYPE has more than ${MOST_PARTS} parts`);
}

/** Checks and reads a whole `<!DOCTYPE …>` as a non-validating processor does (XML 1.0 §2.8, §5.1). */
export function parseDoctype(markup: string, context: DoctypeContext): DocumentType {
  const { version, standalone, spend = expansionBudget(markup.length) } = context;
  /** The texts that wait while a parameter entity is read. */
  const outer: { text: string; index: number; name: string }[] = [];
  const open = new Set<string>();
  const fail: Fail = (problem, advice, index) =>
    (context.fail ?? invalidDoctype)(problem, advice, outer[0]?.index ?? index);
  const scanner = new Scanner(normalizeLineEnds(markup, version), fail);
  const entities = new Map(context.supplied);
  /** Entities of both kinds; the key of a parameter entity starts with `%`. */
  const declared = new Map<string, EntityDeclaration>();
  const attributes = new Map<string, Map<string, AttributeDeclaration>>();
  const declarations: DTDDeclaration[] = [];
  let hasParameterReference = false;
  // An entity that was not read may hold declarations that override later ones (§5.1).
  let isIgnoring = false;
  let firstUndeclared: { name: string; index: number } | undefined;

  function undeclared(name: string, index: number): never {
    return fail(`The entity ${quote(name)} is not declared`, 'Declare it before it is used.', index);
  }

  function attributeList(): void {
    const elementName = scanner.qualifiedName();
    const list = attributes.get(elementName) ?? new Map<string, AttributeDeclaration>();
    while (scanner.takeSpace() && scanner.text[scanner.index] !== '>') {
      const name = scanner.qualifiedName();
      scanner.needSpace();
      const attributeType = scanner.take(KEYWORD_TYPE) || enumeratedType(scanner);
      scanner.needSpace();
      const mode = (scanner.take(/#(?:REQUIRED|IMPLIED|FIXED)/y) || undefined) as AttributeDeclaration['mode'];
      let value: string | undefined;
      let unknownEntity: string | undefined;
      if (mode === '#FIXED') scanner.needSpace();
      if (!mode || mode === '#FIXED') {
        const start = scanner.index + 1;
        const normalized = normalizeAttributeValue(scanner.literal(), {
          version,
          entities,
          spend,
          repair: (problem, advice, index) => fail(problem, advice, start + index),
          undeclared(entity, index) {
            unknownEntity = entity;
            firstUndeclared ??= { name: entity, index: outer[0]?.index ?? start + index };
            return `&${entity};`;
          },
        });
        value = applyAttributeType(normalized, attributeType);
      }
      if (isIgnoring || list.has(name)) continue;
      const declaration = { type: 'attribute', elementName, name, attributeType, mode, value, unknownEntity } as const;
      if (list.size === 0) attributes.set(elementName, list);
      list.set(name, declaration);
      declarations.push(declaration);
      limitParts(declarations);
    }
  }

  function entity(): void {
    const mark = scanner.take('%');
    if (mark) scanner.needSpace();
    const name = scanner.ncName();
    scanner.needSpace();
    const id = externalId(scanner);
    let notationName: string | undefined;
    if (id && !mark && scanner.takeSpace() && scanner.take('NDATA')) {
      scanner.needSpace();
      notationName = scanner.ncName();
    }
    const value = id ? undefined : replacementText(scanner, version);
    if (isIgnoring || declared.has(mark + name)) return;
    const declaration = { type: 'entity', name, isParameter: mark !== '', value, ...id, notationName } as const;
    declared.set(mark + name, declaration);
    declarations.push(declaration);
    // A standalone document cannot rely on what a parameter entity declares (§4.1, WFC: Entity Declared).
    if (mark || (standalone && outer.length > 0)) return;
    if (!id || notationName || !entities.has(name)) entities.set(name, declaration);
  }

  function parameterReference(): void {
    const name = scanner.ncName();
    scanner.need(';');
    hasParameterReference = true;
    const { text, index } = scanner;
    const entity = declared.get(`%${name}`);
    if (!entity && standalone) undeclared(`%${name}`, index);
    if (entity?.value === undefined) {
      isIgnoring = !standalone;
      declarations.push({ type: 'skippedEntity', name });
      return;
    }
    const fault = referenceFault(entity, open.has(name));
    if (fault) fail(fault, '', index);
    spend(entity.value.length);
    open.add(name);
    outer.push({ text, index, name });
    scanner.text = entity.value;
    scanner.index = 0;
  }

  function markupDeclaration(): void {
    const keyword = scanner.need(/<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)/y, 'a declaration or "]"');
    scanner.needSpace();
    if (keyword === '<!ATTLIST') attributeList();
    else if (keyword === '<!ENTITY') entity();
    else if (keyword === '<!ELEMENT') {
      const name = scanner.qualifiedName();
      scanner.needSpace();
      declarations.push({ type: 'element', name, model: scanner.take(/EMPTY|ANY/y) || contentModel(scanner) });
    } else {
      const name = scanner.ncName();
      scanner.needSpace();
      const id = externalId(scanner, true) ?? scanner.expected('SYSTEM or PUBLIC');
      declarations.push({ type: 'notation', name, ...id });
    }
    scanner.takeSpace();
    scanner.need('>');
  }

  function subset(): string {
    const start = scanner.index;
    for (;;) {
      limitParts(declarations);
      scanner.takeSpace();
      if (outer.length === 0) context.onDeclaration?.(scanner.index);
      const frame = scanner.isAtEnd && outer.pop();
      if (frame) {
        open.delete(frame.name);
        scanner.text = frame.text;
        scanner.index = frame.index;
      } else if (outer.length === 0 && scanner.take(']')) return scanner.text.slice(start, scanner.index - 1);
      else if (scanner.take('%')) parameterReference();
      else if (scanner.take('<!--')) declarations.push({ type: 'comment', text: scanner.comment() });
      else if (scanner.take('<?')) declarations.push({ type: 'processingInstruction', ...scanner.instruction() });
      else markupDeclaration();
    }
  }

  const illegal = ILLEGAL_LITERALLY[version].indexIn(markup);
  if (illegal >= 0) {
    fail(`${describeCodePoint(markup.charCodeAt(illegal))} is not allowed in XML ${version}`, 'Remove it.', illegal);
  }
  scanner.need('<!DOCTYPE');
  scanner.needSpace();
  const name = scanner.qualifiedName();
  const id = scanner.takeSpace() ? externalId(scanner) : undefined;
  scanner.takeSpace();
  const internalSubset = scanner.take('[') ? subset() : undefined;
  scanner.takeSpace();
  scanner.need('>');
  if (!scanner.isAtEnd) scanner.expected('nothing after the DOCTYPE');
  const allowsUndeclared = !standalone && (id !== undefined || hasParameterReference);
  if (firstUndeclared && !allowsUndeclared) undeclared(firstUndeclared.name, firstUndeclared.index);
  const doctype = { name, publicId: id?.publicId, systemId: id?.systemId, internalSubset };
  return { doctype, entities, attributes, allowsUndeclared, declarations };
}

/** XML 1.0 §4.2.2. Only a notation may have a public identifier alone (§4.7). */
function externalId(scanner: Scanner, isNotation = false) {
  const keyword = scanner.take(/SYSTEM|PUBLIC/y);
  if (!keyword) return undefined;
  scanner.needSpace();
  if (keyword === 'SYSTEM') return { publicId: undefined, systemId: scanner.literal() };
  const start = scanner.index + 1;
  const publicId = scanner.literal();
  const bad = publicId.search(NOT_IN_PUBLIC_ID);
  if (bad >= 0) scanner.fail(`A public identifier cannot hold ${quote(publicId[bad])}`, '', start + bad);
  const hasSpace = scanner.takeSpace();
  if (isNotation && scanner.text[scanner.index] === '>') return { publicId, systemId: undefined };
  return { publicId, systemId: hasSpace ? scanner.literal() : scanner.expected('a space and a system identifier') };
}

/** XML 1.0 §4.5. */
function replacementText(scanner: Scanner, version: XMLVersion): string {
  const start = scanner.index + 1;
  return replaceEach(scanner.literal(), /%|&[^;]*;?/g, (written, index) => {
    const fail: Fail = (problem, advice) => scanner.fail(problem, advice, start + index);
    if (written === '%') fail('An entity value in the internal subset holds a "%"', 'Write it as &#37;.', 0);
    const { name, text } = readReference(written, 0, version, fail);
    return name ? written : (text as string);
  });
}

/** Reads `|item|item)`, and returns the number of items. */
function alternatives(scanner: Scanner, item: () => void): number {
  for (let count = 0; ; count++) {
    scanner.takeSpace();
    if (scanner.take(')')) return count;
    scanner.need('|', '"|" or ")"');
    scanner.takeSpace();
    item();
  }
}

function withoutSpace(scanner: Scanner, start: number): string {
  return replaceEach(scanner.text.slice(start, scanner.index), /[ \t\n\r]+/g, () => '');
}

/** XML 1.0 §3.3.1. */
function enumeratedType(scanner: Scanner): string {
  const isNotation = scanner.take('NOTATION');
  if (isNotation) scanner.needSpace();
  const start = scanner.index;
  const item = () => (isNotation ? scanner.ncName() : scanner.need(NAME_TOKEN, 'a name'));
  scanner.need('(', 'an attribute type');
  scanner.takeSpace();
  item();
  alternatives(scanner, item);
  return (isNotation && 'NOTATION ') + withoutSpace(scanner, start);
}

/** XML 1.0 §3.2.1 and §3.2.2. */
function contentModel(scanner: Scanner): string {
  const start = scanner.index;
  scanner.need('(', 'a content model');
  scanner.takeSpace();
  if (scanner.take('#PCDATA')) {
    if (alternatives(scanner, () => scanner.qualifiedName()) > 0) scanner.need('*');
    else scanner.take('*');
    return withoutSpace(scanner, start);
  }
  // For each open group, its separator once that is known.
  const groups = [''];
  for (;;) {
    for (scanner.takeSpace(); scanner.take('('); scanner.takeSpace()) {
      groups.push('');
      limitParts(groups);
    }
    scanner.qualifiedName();
    for (;;) {
      scanner.take(REPETITION);
      if (groups.length === 0) return withoutSpace(scanner, start);
      scanner.takeSpace();
      if (!scanner.take(')')) break;
      groups.pop();
    }
    groups.push(scanner.need(groups.pop() || /[|,]/y, 'the separator of this group or ")"'));
  }
}
