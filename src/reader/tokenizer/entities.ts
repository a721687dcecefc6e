import type { AttributeDeclaration, DocumentType, EntityDeclaration } from '../../contracts/declarations.js';
import { UNKNOWN_ENTITY_MARK, type ValuePart } from '../../contracts/internal-cursor.js';
import { type DoctypeContext, parseDoctype } from '../../dtd/doctype.js';
import { checkEntityReference, type EntityContent } from '../../dtd/entity-content.js';
import {
  type EntityScope,
  EXPANSION_PER_CHARACTER,
  normalizeAttributeValue,
  type Repair,
  readReference,
} from '../../dtd/entity-references.js';
import { detach } from '../../engine/strings.js';
import { quote, XMLError } from '../../errors/errors.js';
import { bindingFault } from '../../namespaces/bindings.js';
import { limitExceeded, type ReaderSettings } from '../../options/reader-options.js';
import type { XMLVersion } from '../../syntax/characters.js';
import { htmlEntityText } from '../../syntax/html-entities.js';
import type { Declaration } from '../../syntax/xml-declaration.js';
import type { Input } from '../input/input.js';

const XHTML_PUBLIC_ID = /^-\/\/\w+\/\/DTD XHTML\b[^/]*\b1\.\d/;
const XHTML_SYSTEM_ID = /(?:^|\/)xhtml(?:1|11|1-[a-z]+)\.dtd$/;
const SUPPLY = 'supply its text in the option entities';

/** How a DOCTYPE reports to the one who reads it. */
export type DoctypeHooks = Pick<DoctypeContext, 'fail' | 'onDeclaration'>;

/** The entities of a document, and the account of how much they have expanded to. */
export class Entities implements EntityScope {
  version: XMLVersion = '1.0';
  entities: ReadonlyMap<string, EntityDeclaration>;
  documentType: DocumentType | undefined = undefined;
  /** The index in the input's text of what is being expanded. Indexes given to `repair` count from it. */
  origin = 0;
  /** All expansions so far. */
  spent = 0;
  /** The expansions in the current tag or DOCTYPE, which are all in memory at once. */
  spentOnToken = 0;
  /** Whether a value of the current tag refers to an entity that is not predefined. */
  isUsedInTag = false;
  private readonly input: Input;
  private readonly settings: ReaderSettings;
  private isXHTML = false;
  /** How much of the input counts as read beyond `origin`. */
  private credit = 0;

  constructor(input: Input, settings: ReaderSettings) {
    this.input = input;
    this.settings = settings;
    this.entities = settings.supplied;
  }

  readonly repair: Repair = (problem, advice, index) => this.input.repair(problem, advice, this.origin + index);

  /** Forgets the DOCTYPE of the document before. The account goes on, since it is one of the whole input. */
  startDocument(version: XMLVersion): void {
    this.version = version;
    this.documentType = undefined;
    this.isXHTML = false;
    this.entities = this.settings.supplied;
    this.spentOnToken = 0;
  }

  /** Forgets what the tag before has used. */
  startTag(): void {
    this.spentOnToken = 0;
    this.isUsedInTag = false;
  }

  /** Applies the DOCTYPE that runs from `start` to the end of the input's text. */
  readDoctype(start: number, declaration: Declaration): { markup: string; documentType: DocumentType } {
    const markup = detach(this.input.text.slice(start));
    const documentType = this.parse(markup, start, declaration, {
      fail: (problem, advice, index) => this.input.fail(problem, advice, start + index),
    });
    const { publicId = '', systemId = '' } = documentType.doctype;
    this.documentType = documentType;
    this.entities = documentType.entities;
    this.isXHTML = XHTML_PUBLIC_ID.test(publicId) || XHTML_SYSTEM_ID.test(systemId);
    return { markup, documentType };
  }

  /** Reads a DOCTYPE at `start` without applying it. Only a reading that fails is charged, since no other follows. */
  tryDoctype(markup: string, start: number, declaration: Declaration, hooks: DoctypeHooks): void {
    const { spent } = this;
    this.parse(markup, start, declaration, hooks);
    this.spent = spent;
  }

  private parse(
    markup: string,
    start: number,
    { version, standalone }: Declaration,
    hooks: DoctypeHooks,
  ): DocumentType {
    const { supplied } = this.settings;
    this.origin = start;
    this.credit = markup.length;
    this.spentOnToken = 0;
    try {
      return parseDoctype(markup, { version, standalone, supplied, spend: (length) => this.spend(length), ...hooks });
    } catch (error) {
      throw error instanceof XMLError && error.line === undefined ? this.input.locate(error, start) : error;
    } finally {
      this.credit = 0;
    }
  }

  /** Counts an expansion inside a tag or DOCTYPE, where it also adds to the length of the token. */
  spend(length: number): void {
    const { limits } = this.settings;
    this.count(length);
    this.isUsedInTag = true;
    this.spentOnToken += length;
    if (this.spentOnToken <= limits.tokenLength) return;
    const problem = 'The entities in a tag or DOCTYPE expand to more characters than';
    throw this.input.locate(limitExceeded(problem, limits, 'tokenLength'), this.origin);
  }

  /** Counts an expansion, as one more than its length so that empty ones are not free. */
  count(length: number): void {
    const { input } = this;
    const { limits } = this.settings;
    const read = input.positionOf(this.origin) + this.credit;
    this.spent += length + 1;
    if (this.spent <= limits.entityExpansion + EXPANSION_PER_CHARACTER * read) return;
    const problem = 'Entities and attribute defaults expand to more characters than ten times the input plus';
    throw input.locate(limitExceeded(problem, limits, 'entityExpansion'), this.origin);
  }

  /** An attribute value has no event for an unknown entity, and to drop it would change the value in silence. */
  undeclared(name: string, index: number): string {
    const { input, origin } = this;
    if (!this.documentType?.allowsUndeclared) return this.repairUndeclared(name, origin + index);
    this.spend(0);
    const text = this.xhtmlText(name);
    if (text !== undefined) return text;
    if (this.settings.allowsUnknownInValues) return `${UNKNOWN_ENTITY_MARK}${name};`;
    const error = unknownEntity(name, this.settings.advisesRecover && !input.source.repairs);
    if (!input.source.repairs) throw input.locate(error, origin + index);
    input.repair(error.problem, error.advice, origin + index);
    return guessEntity(name);
  }

  /** The text of an entity that the DTD of XHTML 1 declares, in a document that names that DTD. */
  xhtmlText(name: string): string | undefined {
    return this.isXHTML ? htmlEntityText(name) : undefined;
  }

  /** Reports a reference at `index` to an entity that must be declared and is not. Returns the text to read for it. */
  repairUndeclared(name: string, index: number): string {
    const advice =
      'XML knows only &amp; &lt; &gt; &quot; and &apos;. Write the character itself or its number ' +
      `(&#160; for &nbsp;), declare the entity in a DOCTYPE, or ${SUPPLY}.`;
    this.input.repair(`The entity ${quote(name)} is not declared`, advice, index);
    return guessEntity(name);
  }

  /** The value of the attribute whose text runs from `start` to `end`. */
  attributeValue(start: number, end: number): string {
    this.origin = start;
    return normalizeAttributeValue(this.input.slice(start, end), this);
  }

  /** The parts of a value that has been read, from the text between its quotes; `undefined` if it has no entity. */
  valueParts(literal: string): ValuePart[] | undefined {
    const parts: ValuePart[] = [];
    let from = 0;
    const addText = (end: number) => end > from && parts.push(normalizeAttributeValue(literal.slice(from, end), this));
    for (let index = literal.indexOf('&'); index >= 0; index = literal.indexOf('&', index + 1)) {
      const { name, text, end } = readReference(literal, index, this.version, this.repair);
      if (text !== undefined) continue;
      addText(index);
      parts.push({ entity: name });
      from = end;
    }
    if (parts.length === 0) return undefined;
    addText(literal.length);
    return parts;
  }

  /** The default of an attribute, for the tag at `index`. */
  defaultValue({ name, value = '', unknownEntity }: AttributeDeclaration, index: number): string {
    this.origin = index;
    this.count(name.length + value.length);
    if (unknownEntity === undefined) return value;
    const text = this.undeclared(unknownEntity, 0);
    return value.split(`&${unknownEntity};`).join(text);
  }

  /** Whether a reference to `entity` in content is replaced by its text. */
  isExpanded(entity: EntityDeclaration): boolean {
    return this.settings.expandEntities || this.settings.supplied.get(entity.name) === entity;
  }

  /** Checks the declared entity that the reference at `index` names, without expanding it. It may be malformed. */
  check(name: string, index: number): EntityContent | undefined {
    try {
      return checkEntityReference(name, this.documentType, this.version, bindingFault);
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      if (error.code === 'limit-exceeded') throw this.input.locate(error, index);
      this.input.repair(error.problem, error.advice, index);
      // Its check may have gone through the whole DOCTYPE, and is made again at each reference.
      this.count(this.documentType?.doctype.internalSubset?.length ?? 0);
      return undefined;
    }
  }
}

/**
 * The error for a well-formed reference that has to become text, and cannot. It advises `recover` only for a name of
 * HTML, since any other would be read as it stands, and so change the text.
 */
export function unknownEntity(name: string, advisesRecover = false): XMLError {
  const orRecover = advisesRecover && htmlEntityText(name) !== undefined ? ', or set the option recover' : '';
  const advice = `The reader opens no external DTD or entity: ${SUPPLY}${orRecover}.`;
  return new XMLError('undeclared-entity', `The text of the entity ${quote(name)} is not known`, advice);
}

/** What `recover` reads for an entity whose text is not known: HTML's character, or the reference as it stands. */
export function guessEntity(name: string): string {
  return htmlEntityText(name) ?? `&${name};`;
}

/** The parts of a value whose source is not at hand: only the entities that could not be expanded are left in it. */
export function unknownParts(value: string): ValuePart[] | undefined {
  if (!value.includes(UNKNOWN_ENTITY_MARK)) return undefined;
  const pieces = value.split(new RegExp(`${UNKNOWN_ENTITY_MARK}([^;]*);`));
  return pieces.map((piece, at) => (at % 2 === 0 ? piece : { entity: piece })).filter((part) => part !== '');
}
