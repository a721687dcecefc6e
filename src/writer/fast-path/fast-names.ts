import type { ParsedName } from '../../contracts/internal-cursor.js';
import { indexOfUnencodable } from '../../methods/encoding-checks.js';
import type { FastMarkup } from '../../methods/fast-markup.js';
import { type EncodedName, findName, type KnownName, NO_NAME, NOT_ENCODED } from '../../name-cache/known-name.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import type { Namespaces } from '../../namespaces/namespaces.js';
import type { Settings } from '../../options/writer-options.js';
import type { Name } from '../../syntax/names.js';
import { XML_SPACE } from '../../syntax/xml-space.js';
import { type GivenName, looksLikeNamespace } from '../given-names.js';
import { listedElements } from '../listed-elements.js';

/** A longer namespace is not kept in the shared cache of names. */
const LONGEST_URI = 512;
const FEWEST_CACHED = 32;

/** The names that readers have given, by their slot. It spares a look-up in a map, which gains 4% on copying. */
const readNames = new Array<KnownName>(4096).fill(NO_NAME);

/** Finds the names that the fast path can write: those that are in scope and get no special treatment. */
export class FastNames {
  /** Whether the method, the encoding and the options have nothing to say about any name. */
  takesAll = false;
  /** Otherwise, the names that they let through: elements in the first 256 slots, then attributes. */
  private approved: (EncodedName | undefined)[] | undefined = undefined;
  /** Names that were found by their parts, each followed by the innermost binding at that time. It gains 5% on namespaced. */
  private resolved: unknown[] | undefined = undefined;
  private resolutions = 0;
  private preferences: unknown = undefined;
  private readonly listed: readonly Name[];
  private last = NO_NAME;

  constructor(
    private readonly namespaces: Namespaces,
    private readonly markup: FastMarkup,
    private readonly settings: Settings,
  ) {
    this.listed = listedElements(settings);
  }

  /** Starts anew, for the encoding that the output has by now. */
  reset(): void {
    const { rules, markup } = this.markup;
    this.takesAll = rules === undefined && this.listed.length === 0 && markup.output.charset.isUnicode;
    this.approved = this.resolved = undefined;
  }

  /** Forgets the prefixes that were chosen under other preferences. Only the general path changes those. */
  notePreferences(): void {
    const { innermost } = this.namespaces.preferred;
    if (innermost === this.preferences) return;
    this.preferences = innermost;
    this.resolved = undefined;
    this.resolutions = 0;
  }

  /** The name of an element, or of an attribute that is no declaration. */
  find(given: GivenName, isAttribute: boolean): KnownName | undefined {
    if (typeof given !== 'string') {
      return given ? this.inNamespace(given.prefix, given.namespaceURI, given.localName, isAttribute) : undefined;
    }
    const name = this.lookUp(given);
    if (!name?.isSimple) return name && this.asTyped(name, isAttribute);
    return this.takesAll || this.approves(name, isAttribute) ? name : undefined;
  }

  /** `name`, if it can be written as it was typed. */
  asTyped(name: KnownName, isAttribute: boolean): KnownName | undefined {
    const isBound = name.isSimple || (name.prefix && this.namespaces.written.uriOf(name.prefix) !== undefined);
    return isBound && this.approves(name, isAttribute) ? name : undefined;
  }

  /** A name from a reader, if its prefix stands for `uri` here too. A declaration is none. */
  asRead(parsed: ParsedName, uri: string, isAttribute: boolean): KnownName | undefined {
    const { slot = 0 } = parsed;
    let name: KnownName | undefined = readNames[slot];
    if (name.name !== parsed.name) {
      name = findName(parsed.name);
      if (!name?.isCached) return undefined;
      readNames[slot] = name;
    }
    if (isAttribute && name.isSimple) return this.takesAll || this.approves(name, true) ? name : undefined;
    const isBound = name.declares === undefined && this.namespaces.written.uriOf(parsed.prefix) === uri;
    return isBound && this.approves(name, isAttribute) ? name : undefined;
  }

  /** A name by its parts. An undefined `requested` prefix is the writer's to choose. */
  inNamespace(requested: unknown, uri: unknown, localName: unknown, isAttribute: boolean): KnownName | undefined {
    const local = this.lookUp(localName);
    if (local === undefined) return undefined;
    const { resolved } = this;
    const slot = (local.encoded.slot & 0x7f) * 4 + (isAttribute ? 2 : 0);
    const known = resolved?.[slot] as KnownName | undefined;
    const isSame =
      known !== undefined && known.localName === local.name && known.namespaceURI === uri && known.prefix === requested;
    if (isSame && resolved?.[slot + 1] === this.namespaces.written.innermost) return known;
    const name = this.resolve(requested, uri, local, isAttribute);
    // A small document is over before the cache would have paid for itself.
    if (name?.namespaceURI === undefined || ++this.resolutions < FEWEST_CACHED) return name;
    this.resolved ??= new Array(512).fill(undefined);
    this.resolved[slot] = name;
    this.resolved[slot + 1] = this.namespaces.written.innermost;
    return name;
  }

  private resolve(requested: unknown, uri: unknown, local: KnownName, isAttribute: boolean): KnownName | undefined {
    const { namespaces } = this;
    if (!local.isSimple || typeof uri !== 'string') return undefined;
    if (isAttribute && uri === '') return (requested ?? '') === '' ? this.asTyped(local, true) : undefined;
    let prefix: string | undefined;
    if (typeof requested === 'string') prefix = namespaces.written.uriOf(requested) === uri ? requested : undefined;
    else if (requested === undefined && !namespaces.context)
      prefix = namespaces.prefixInScope(requested, uri, !isAttribute);
    if (prefix === undefined || (isAttribute && prefix === '')) return undefined;
    const name = local.variantFor(requested, uri, prefix) ?? newVariant(local, requested !== undefined, uri, prefix);
    return name !== undefined && this.approves(name, isAttribute) ? name : undefined;
  }

  /** Whether the method, the encoding and the options treat `name` like any other. */
  approves(name: KnownName, isAttribute: boolean): boolean {
    const { encoded } = name;
    return this.approved?.[isAttribute ? encoded.slot + 256 : encoded.slot] === encoded || this.ask(name, isAttribute);
  }

  private ask({ encoded, localName }: KnownName, isAttribute: boolean): boolean {
    // The indenter has to see `xml:space`.
    const isForIndenter = isAttribute && encoded.name === XML_SPACE && this.settings.indent !== undefined;
    // In a canonical form, the namespace of an attribute bears on its place and on the declarations.
    const isForCanonical = isAttribute && this.namespaces.rendered !== undefined && encoded.prefix !== '';
    if (encoded === NOT_ENCODED || isForIndenter || isForCanonical) return false;
    if (this.takesAll) return true;
    const { rules, markup } = this.markup;
    const mayBeListed = this.listed.some((it) => (typeof it === 'string' ? it : it.localName).endsWith(localName));
    if ((!isAttribute && mayBeListed) || rules?.isOrdinaryName(encoded.name, isAttribute) === false) return false;
    if (indexOfUnencodable(encoded.name, markup.output.charset) >= 0) return false;
    this.approved ??= new Array(512).fill(undefined);
    this.approved[isAttribute ? encoded.slot + 256 : encoded.slot] = encoded;
    return true;
  }

  /** Records repeat their names in one order. To compare with the expected one first gains 3% on writing records. */
  private lookUp(text: unknown): KnownName | undefined {
    const expected = this.last.next;
    if (expected === undefined || expected.name !== text) return this.learn(text);
    this.last = expected;
    return expected;
  }

  private learn(text: unknown): KnownName | undefined {
    const name = findName(text);
    if (!name?.isCached) return name;
    this.last.next = name;
    this.last = name;
    return name;
  }
}

function newVariant(local: KnownName, isRequested: boolean, uri: string, prefix: string): KnownName | undefined {
  // Whether a namespace without a colon is allowed depends on the form of the call, which the general path knows.
  const isUsual = uri.length <= LONGEST_URI && uri !== XMLNS_NAMESPACE && (isRequested || looksLikeNamespace(uri));
  return isUsual ? local.addVariant(isRequested ? prefix : undefined, uri, prefix) : undefined;
}
