import type { PlainMarkup } from '../../contracts/backend.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import { qualify } from '../../namespaces/prefix-choice.js';
import type { Settings } from '../../options/writer-options.js';
import { findName, internIfLong, KnownName } from '../../syntax/known-name.js';
import type { ExpandedName } from '../../syntax/names.js';
import type { DocumentState } from '../document-state.js';
import { looksLikeNamespace } from '../name-requests.js';
import { mayBeListed } from '../open-element.js';

const MOST_VARIANTS = 8;
const LONGEST_URI = 512;

const NO_NAME = new KnownName('', '', '', undefined);

/** Counts the runs of all writers, since they share their names. */
let runs = 0;
/** A run without bindings goes on in the next writer that is set up alike, which is what small documents need. */
let unbound: { settings: Settings; tables: unknown; run: number } | undefined;

/**
 * Finds the names that the plain route can write: those that need no declaration and no special treatment.
 * Each name is looked into once in a run: a stretch of writing in which the bindings do not change.
 */
export class PlainNames {
  /** Tells this run from every other. */
  run = 0;
  private changes = -1;
  private tables: unknown = undefined;
  private last = NO_NAME;

  constructor(
    private readonly state: DocumentState,
    private readonly markup: PlainMarkup,
  ) {}

  /** Starts a new run if the bindings or the encoding have changed. */
  refresh(): void {
    const { namespaces, settings } = this.state;
    const { tables } = this.markup;
    const changes = namespaces.written.changes + namespaces.preferred.changes;
    if (changes === this.changes && tables === this.tables) return;
    this.changes = changes;
    this.tables = tables;
    if (changes === 0 && (unbound?.settings !== settings || unbound.tables !== tables)) {
      unbound = { settings, tables, run: ++runs };
    }
    this.run = changes === 0 && unbound ? unbound.run : ++runs;
  }

  /** For a `Name`. */
  element(given: unknown): KnownName | undefined {
    if (typeof given !== 'string') return this.fromObject(given, false);
    const name = this.find(given);
    return name?.elementRun === this.run ? name : this.approveTyped(name, false);
  }

  /** For a `Name`. */
  attribute(given: unknown): KnownName | undefined {
    if (typeof given !== 'string') return this.fromObject(given, true);
    const name = this.find(given);
    return name?.attributeRun === this.run ? name : this.approveTyped(name, true);
  }

  /** For a name in parts. An undefined `prefix` is the writer's to choose. */
  inNamespace(prefix: unknown, uri: unknown, localName: unknown, isAttribute: boolean): KnownName | undefined {
    const local = this.find(localName);
    for (let name = local?.variant; name !== undefined; name = name.variant) {
      const isApproved = (isAttribute ? name.attributeRun : name.elementRun) === this.run;
      if (isApproved && name.namespaceURI === uri && name.prefix === prefix) return name;
    }
    if (local?.prefix !== '' || typeof uri !== 'string' || uri.length > LONGEST_URI) return undefined;
    return prefix === undefined || typeof prefix === 'string'
      ? this.resolve(prefix, uri, local, isAttribute)
      : undefined;
  }

  /** Records repeat their names in one order, and a comparison with the expected name is quicker than a look-up. */
  private find(text: unknown): KnownName | undefined {
    const expected = this.last.next;
    if (expected === undefined || expected.name !== text) return this.lookUp(text);
    this.last = expected;
    return expected;
  }

  private lookUp(text: unknown): KnownName | undefined {
    const name = findName(text);
    if (!name?.isCached) return name;
    this.last.next = name;
    this.last = name;
    return name;
  }

  private fromObject(given: unknown, isAttribute: boolean): KnownName | undefined {
    const name = given as ExpandedName | null | undefined;
    return name ? this.inNamespace(name.prefix, name.namespaceURI, name.localName, isAttribute) : undefined;
  }

  private approveTyped(name: KnownName | undefined, isAttribute: boolean): KnownName | undefined {
    if (name === undefined || (name.prefix && !this.state.namespaces.written.uriOf(name.prefix))) return undefined;
    return this.approve(name, isAttribute);
  }

  private resolve(
    wish: string | undefined,
    uri: string,
    local: KnownName,
    isAttribute: boolean,
  ): KnownName | undefined {
    const { namespaces } = this.state;
    // Whether a URI without a colon is allowed depends on the form of the call.
    if (uri === XMLNS_NAMESPACE || (wish === undefined && !looksLikeNamespace(uri))) return undefined;
    let prefix: string | undefined = '';
    if (!isAttribute) prefix = namespaces.prefixInScope(wish, uri, true);
    else if (wish || uri !== '') prefix = namespaces.prefixInScope(wish || undefined, uri, false);
    // A caller's context may know a prefix that is no name.
    if (prefix === undefined || (prefix !== '' && namespaces.written.uriOf(prefix) !== uri)) return undefined;
    return this.approve(variantOf(local, qualify(prefix, local.name), wish, uri), isAttribute);
  }

  private approve(name: KnownName, isAttribute: boolean): KnownName | undefined {
    const { settings } = this.state;
    const isSpecial = isAttribute
      ? name.name === 'xmlns' || (name.name === 'xml:space' && settings.indent !== undefined)
      : mayBeListed(name.localName, settings);
    if (isSpecial || !this.markup.approve(name, isAttribute)) return undefined;
    if (!isAttribute) name.elementRun = this.run;
    else {
      name.attributeRun = this.run;
      name.bit ||= bitOf(name.localName);
    }
    return name;
  }
}

/** The record of `local` being asked for by `wish` and `uri`, and spelled `spelling`. */
function variantOf(local: KnownName, spelling: string, wish: string | undefined, uri: string): KnownName {
  let count = 0;
  for (let name = local.variant; name !== undefined; name = name.variant, count++) {
    if (name.namespaceURI === uri && name.prefix === wish && name.name === spelling) return name;
  }
  const name = new KnownName(internIfLong(spelling), wish && internIfLong(wish), local.name, internIfLong(uri));
  if (count < MOST_VARIANTS) name.variant = local.variant;
  local.variant = name;
  return name;
}

function bitOf(localName: string): number {
  let hash = 0;
  for (let index = 0; index < localName.length; index++) hash = (hash * 7 + localName.charCodeAt(index)) % 29;
  return 1 << hash;
}

/** A name in the form in which the call gave it, since a later declaration can change what that resolves to. */
export function asGiven(name: KnownName): unknown {
  return name.namespaceURI === undefined ? name.name : name;
}
