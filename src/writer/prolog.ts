import type { Doctype, StartTag, XMLDeclaration } from '../contracts/emitter.js';
import type { ValuePart } from '../contracts/internal-cursor.js';
import { METHODS, type MethodTraits } from '../contracts/methods.js';
import type { StartDocumentOptions } from '../contracts/xml-stream-writer.js';
import { checkEntityReference, type DocumentType, parseDoctype } from '../dtd/doctype.js';
import type { EntityContent } from '../dtd/entity-content.js';
import { checkStringLength, replaceEach } from '../engine/text-builder.js';
import { engineLimit, isEngineLimit, quote, XMLError } from '../errors/errors.js';
import { candidateFor } from '../methods/auto.js';
import type { Pipeline } from '../methods/pipeline.js';
import { requireEntityText } from '../methods/text.js';
import { bindingFault } from '../namespaces/bindings.js';
import type { NamespaceDefaults } from '../namespaces/prefix-choice.js';
import { checkCharacterMap } from '../options/character-map.js';
import type { Settings } from '../options/writer-options.js';
import { PREDEFINED_ENTITIES, type XMLVersion } from '../syntax/characters.js';

/** A DOCTYPE that was checked, as it is to be written. */
export interface CheckedDoctype {
  readonly doctype: Doctype;
  readonly markup: string;
  readonly type: DocumentType;
}

/** What the XML declaration and the DOCTYPE say, from the options and the calls together. It never changes. */
export class Prolog {
  /** By element name. Absent for nearly every document. */
  readonly namespaceDefaults: Map<string, NamespaceDefaults> | undefined;
  /** The DOCTYPE that was given, unless a parser of the output is sure not to see its declarations. */
  readonly appliedType: DocumentType | undefined;
  /** Its attributes by element name, if it declares any. */
  readonly declaredAttributes: DocumentType['attributes'] | undefined;
  /** Whether the method `auto` has yet to choose, and so to tell whether the internal subset is written. */
  readonly awaitsRoot: boolean;
  /** What the DOCTYPE of the options means, which does not depend on the name of the root. */
  private impliedType: DocumentType | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    private readonly pipeline: Pipeline,
    readonly version: XMLVersion = settings.version ?? '1.0',
    readonly standalone: boolean | undefined = settings.standalone,
    private readonly isAskedFor: boolean = settings.declaration,
    /** Set once a DOCTYPE was given. */
    readonly type: DocumentType | undefined = undefined,
    traits: MethodTraits = pipeline.traits,
  ) {
    const mayApply = type !== undefined && !settings.omitDocumentType && traits.subset !== 'dropped';
    this.appliedType = mayApply ? type : undefined;
    this.awaitsRoot = mayApply && traits.serializer === 'auto' && type.doctype.internalSubset !== undefined;
    // Nothing says that a user's emitter keeps the defaults.
    const hasAttributes = mayApply && traits.serializer !== 'own' && type.attributes.size > 0;
    this.declaredAttributes = hasAttributes ? type.attributes : undefined;
    this.namespaceDefaults = hasAttributes ? findNamespaceDefaults(type, version) : undefined;
  }

  get declaration(): XMLDeclaration {
    return { version: this.version, encoding: this.pipeline.output.encoding, standalone: this.standalone };
  }

  /** Whether the declaration is to be written: it was asked for, or a parser needs it. */
  get isDeclared(): boolean {
    const isNeeded = this.version !== '1.0' || this.pipeline.output.encoding !== 'UTF-8';
    return !this.settings.omitXMLDeclaration && (this.isAskedFor || this.standalone !== undefined || isNeeded);
  }

  /** Whether a parser of the output will apply a DOCTYPE that was given. */
  get keepsDoctype(): boolean {
    return this.type !== undefined && !this.settings.omitDocumentType && this.pipeline.traits.subset === 'kept';
  }

  /** Whether `end` has anything to do. */
  get needsEnd(): boolean {
    return this.hasIdentifiers || this.settings.characterMap !== undefined;
  }

  /** Takes from a call what the options leave open. */
  withDeclaration({ version, encoding, standalone }: StartDocumentOptions): Prolog {
    const { settings, pipeline } = this;
    if (version !== undefined && version !== '1.0' && version !== '1.1') {
      const advice = "Give '1.0' or '1.1'. With two arguments, the encoding comes first.";
      throw new XMLError('invalid-value', `${quote(version)} is not a version of XML`, advice);
    }
    if (standalone !== undefined && typeof standalone !== 'boolean') {
      throw new XMLError('invalid-value', `standalone cannot be ${quote(standalone)}`, 'Give true or false.');
    }
    if (encoding !== undefined) pipeline.output.useEncoding(encoding);
    return new Prolog(settings, pipeline, settings.version ?? version, this.standalone ?? standalone, true);
  }

  withType(type: DocumentType): Prolog {
    return new Prolog(this.settings, this.pipeline, this.version, this.standalone, this.isAskedFor, type);
  }

  /** The prolog once the method `auto` has chosen by `root`. */
  withRoot(root: StartTag): Prolog {
    const { settings, pipeline, version, standalone, isAskedFor, type } = this;
    return new Prolog(settings, pipeline, version, standalone, isAskedFor, type, this.traitsFor(root));
  }

  /** Checks a DOCTYPE, and gives it the identifiers of the options. */
  checkDoctype(given: unknown): CheckedDoctype {
    const checked = typeof given === 'string' ? this.fromMarkup(given) : this.fromParts(given);
    const { doctypePublic: publicId, doctypeSystem: systemId = checked.doctype.systemId } = this.settings;
    const isReplaced = this.hasIdentifiers && !this.settings.doctypeIsFallback;
    return isReplaced ? this.fromParts({ ...checked.doctype, publicId, systemId }) : checked;
  }

  /** Ends the prolog at `root`, or at text. Returns the DOCTYPE that the options ask for, unless one was given. */
  end(root: StartTag | undefined): CheckedDoctype | undefined {
    const { doctypeIsFallback, doctypeSystem, characterMap } = this.settings;
    const traits = this.traitsFor(root);
    const isIgnored = doctypeIsFallback && doctypeSystem === undefined && !traits.isHTML;
    const implied = root && !isIgnored ? this.impliedDoctype(root.name) : undefined;
    if (characterMap && traits.serializer !== 'text') {
      const type = this.settings.omitDocumentType ? undefined : (this.type ?? implied?.type);
      checkCharacterMap(characterMap, traits, type, this.version, this.settings.schema !== undefined);
    }
    return implied;
  }

  /** What a reference to `name` stands for. `needsText` means that the output does not declare it. */
  entity(name: string): EntityContent & { needsText: boolean } {
    if (!this.type) this.impliedType ??= this.impliedDoctype('root')?.type;
    const content = parsing(() =>
      checkEntityReference(name, this.type ?? this.impliedType, this.version, bindingFault),
    );
    const needsText = this.settings.omitDocumentType && !PREDEFINED_ENTITIES.has(name);
    if (needsText && content.text === undefined) {
      const problem = `The entity ${quote(name)} needs the DOCTYPE, which omitDocumentType leaves out`;
      throw new XMLError('undeclared-entity', problem, 'Write its content in place of the reference.');
    }
    return { ...content, needsText };
  }

  /** An attribute value in its parts, with only those references that the DOCTYPE of the output still declares. */
  partsToWrite(parts: readonly ValuePart[]): readonly ValuePart[] {
    const { type } = this;
    if (this.pipeline.traits.subset !== 'dropped' && !this.settings.omitDocumentType) return parts;
    const hasExternalSubset = type?.doctype.systemId !== undefined && !this.settings.omitDocumentType;
    return parts.map((part) => {
      if (typeof part === 'string' || (hasExternalSubset && !type.entities.has(part.entity))) return part;
      const text = requireEntityText(part.entity, this.entity(part.entity).text, this.pipeline.traits.serializer);
      // A parser turns the tabs and line breaks of an entity into spaces here (XML 1.0 §3.3.3).
      return replaceEach(text, /[\t\n\r]/g, () => ' ');
    });
  }

  /** The traits of the method, which `auto` chooses by the root. */
  private traitsFor(root: StartTag | undefined): MethodTraits {
    const { traits } = this.pipeline;
    return traits.serializer === 'auto' ? METHODS[root ? candidateFor(root) : 'xml'] : traits;
  }

  private impliedDoctype(name: string): CheckedDoctype | undefined {
    const { doctypePublic: publicId, doctypeSystem: systemId, omitDocumentType } = this.settings;
    return this.type || omitDocumentType || !this.hasIdentifiers
      ? undefined
      : this.fromParts({ name, publicId, systemId });
  }

  private get hasIdentifiers(): boolean {
    return this.settings.doctypePublic !== undefined || this.settings.doctypeSystem !== undefined;
  }

  private fromMarkup(markup: string): CheckedDoctype {
    const type = parsing(() => parseDoctype(markup, { version: this.version, standalone: this.standalone }));
    return { doctype: type.doctype, markup, type };
  }

  private fromParts(given: unknown): CheckedDoctype {
    const { name, publicId, systemId, internalSubset } = (given ?? {}) as Doctype;
    const doctype = {
      name,
      publicId: publicId ?? undefined,
      systemId: systemId ?? undefined,
      internalSubset: internalSubset ?? undefined,
    };
    if (typeof name === 'string' && Object.values(doctype).every((part) => typeof (part ?? '') === 'string')) {
      // HTML has public identifiers without system ones. The methods that write XML refuse them.
      const { type } = this.fromMarkup(doctypeMarkup(doctype, '""'));
      // A part that ends its literal or bracket early can make another DOCTYPE that is well-formed.
      const parsed = type.doctype;
      const isSame = parsed.name === name && (parsed.systemId ?? '').length <= (systemId ?? '').length;
      if (isSame && !doctype.publicId?.includes('"') && (parsed.internalSubset === undefined) === !internalSubset) {
        return { doctype, markup: doctypeMarkup(doctype, ''), type };
      }
    }
    const advice = 'Give its whole text, or strings for name, publicId, systemId and internalSubset.';
    throw new XMLError('invalid-doctype', 'These are not the parts of a DOCTYPE', advice);
  }
}

/** Runs the parser of DOCTYPEs, whose patterns can run out of stack on a name of millions of characters. */
function parsing<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw isEngineLimit(error) ? engineLimit(error) : error;
  }
}

function doctypeMarkup({ name, publicId, systemId, internalSubset }: Doctype, noSystemId: string): string {
  if (systemId?.includes('"') && systemId.includes("'")) {
    throw new XMLError('invalid-doctype', 'A system identifier cannot hold both kinds of quote', 'Percent-encode one.');
  }
  const length = [name, publicId, systemId, internalSubset].reduce((sum, part = '') => sum + part.length, 0);
  checkStringLength(length + '<!DOCTYPE  PUBLIC "" "" []>'.length, 'The DOCTYPE', 'Shorten it.');
  const mark = systemId?.includes('"') ? "'" : '"';
  const system = systemId === undefined ? noSystemId : mark + systemId + mark;
  let identifiers = '';
  if (publicId !== undefined) identifiers = ` PUBLIC "${publicId}" ${system}`.trimEnd();
  else if (systemId !== undefined) identifiers = ` SYSTEM ${system}`;
  return `<!DOCTYPE ${name}${identifiers}${internalSubset ? ` [${internalSubset}]` : ''}>`;
}

/** A parser adds defaulted attributes before it resolves prefixes, so the writer must reckon with them too. */
function findNamespaceDefaults(type: DocumentType, version: XMLVersion): Map<string, NamespaceDefaults> | undefined {
  const found = new Map<string, NamespaceDefaults>();
  for (const [element, attributes] of type.attributes) {
    const declared = new Map<string, string>();
    const prefixes: string[] = [];
    for (const { name, value } of attributes.values()) {
      if (value === undefined) continue;
      const [first, second] = name.split(':');
      if (first === 'xmlns') declared.set(second ?? '', value);
      else if (second !== undefined && first !== 'xml') prefixes.push(first);
    }
    for (const [prefix, uri] of declared) {
      const fault = bindingFault(prefix, uri, version);
      if (fault) throw new XMLError('invalid-doctype', fault, `Correct the defaults of ${quote(element)}.`);
    }
    if (declared.size + prefixes.length > 0) found.set(element, { declared, prefixes });
  }
  return found.size > 0 ? found : undefined;
}
