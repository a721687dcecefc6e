import type { Declarations } from '../../contracts/internal-cursor.js';
import { detach, intern } from '../../engine/strings.js';
import { quote } from '../../errors/errors.js';
import { bindingFault, type NamespaceBinding } from '../../namespaces/bindings.js';
import { NamespaceScope } from '../../namespaces/namespace-scope.js';
import type { NavigatorNode } from '../../navigator/node.js';
import { limitExceeded, type ReaderSettings } from '../../options/reader-options.js';
import { ILLEGAL, type XMLVersion } from '../../syntax/characters.js';
import type { Faults } from '../input/input.js';
import { type AttributeList, MOST_SCANNED } from './attribute-list.js';
import { NO_NAME, type TableName } from './name-table.js';

const MOST_KNOWN_URIS = 512;
const LONGEST_KNOWN_URI = 256;
const knownURIs = new Map<string, string>();
const NONE: readonly never[] = Object.freeze([]);

/** The namespace that the option `recover` gives a prefix that has no declaration. */
export function undeclaredNamespace(prefix: string): string {
  return `urn:undeclared:${prefix}`;
}

/** An element that is open, or has just ended. There is one for each depth, used again and again. */
class StackEntry {
  name: TableName = NO_NAME;
  namespaceURI = '';
  /** Tells it from the other elements of the document. */
  serial = 0;
  /** Its own, or else the nearest around it. */
  declarations: Declarations | undefined = undefined;
}

/** The open elements and their namespaces (Namespaces in XML §5 and §6). */
export class OpenElements {
  depth = 0;
  /** By depth, from 1. */
  readonly stack: StackEntry[] = [new StackEntry()];
  /** The number of elements started so far. */
  started = 0;
  version: XMLVersion = '1.0';
  hasUndeclaredPrefix = false;
  /** Bindings outlive their element until the next is looked up, so that an end tag still has them at no cost. */
  private readonly scope = new NamespaceScope();
  /** Looks up the prefixes that are bound around the root, where that is part of a larger document. */
  private outside: ((prefix: string) => string | null) | undefined = undefined;
  private readonly faults: Faults;
  private readonly settings: ReaderSettings;
  private readonly mostOpen: number;

  constructor(faults: Faults, settings: ReaderSettings) {
    this.faults = faults;
    this.settings = settings;
    this.mostOpen = settings.limits.depth;
    if (settings.assumed.length > 0) this.assume(settings.assumed);
  }

  /** The name of the innermost open element, or `''`. */
  get innermostName(): string {
    return this.stack[this.depth].name.name;
  }

  /** Opens the element whose tag is at `index`, and resolves its prefix and those of its attributes. */
  open(name: TableName, attributes: AttributeList, index: number): void {
    const { scope, stack } = this;
    if (scope.deepest > this.depth) scope.leave(this.depth + 1);
    const depth = ++this.depth;
    if (depth === stack.length) this.grow(index);
    const element = stack[depth];
    element.declarations = stack[depth - 1].declarations;
    if (attributes.usesNamespaces) {
      if (attributes.isInherited) this.declare(attributes, index);
      this.resolveAttributes(attributes, index);
    }
    element.name = name;
    element.namespaceURI = name.prefix === '' ? scope.defaultURI : this.resolve(name, index);
    element.serial = ++this.started;
  }

  /** The namespace of `prefix` inside the element at `depth`, the deepest that is open or has just ended. */
  uriOf(prefix: string, depth: number): string | undefined {
    this.scope.leave(depth + 1);
    return this.scope.uriOf(prefix) ?? this.uriOutside(prefix);
  }

  /**
   * Assumes the bindings in scope at `node`. They are looked up on demand, since a stream with many of them can have
   * very many matches.
   */
  standAt(node: Pick<NavigatorNode, 'getNamespaceURI' | 'bindingsInScope'>): void {
    let bindings: NamespaceBinding[] | undefined;
    this.outside = (prefix) => node.getNamespaceURI(prefix);
    this.scope.bind('', node.getNamespaceURI('') ?? '', 0);
    this.stack[0].declarations = {
      depth: 0,
      get bindings() {
        bindings ??= Array.from(node.bindingsInScope(), ([prefix, uri]) => ({ prefix, uri }));
        return bindings;
      },
      xmlAttributes: NONE,
      outer: undefined,
    };
  }

  private uriOutside(prefix: string): string | undefined {
    return (this.outside && !this.scope.find(prefix) && this.outside(prefix)) || undefined;
  }

  /** Says which attributes such as `xml:lang` the root has around it, where it is taken from a larger document. */
  inherit(xmlAttributes: Declarations['xmlAttributes']): void {
    const [outside] = this.stack;
    outside.declarations = { depth: 0, bindings: NONE, xmlAttributes, outer: outside.declarations };
  }

  /** Binds prefixes for the innermost element, as if they were declared around it. */
  private assume(bindings: readonly NamespaceBinding[]): void {
    const element = this.stack[this.depth];
    for (const { prefix, uri } of bindings) this.scope.bind(prefix, uri, this.depth);
    const own = this.depth > 0 && element.declarations?.depth === this.depth ? element.declarations : undefined;
    const assumed = { depth: 0, bindings, xmlAttributes: NONE, outer: own ? own.outer : element.declarations };
    element.declarations = own ? { ...own, outer: assumed } : assumed;
  }

  private grow(index: number): void {
    if (this.depth > this.mostOpen) {
      throw this.faults.locate(limitExceeded('Elements are nested deeper than', this.settings.limits, 'depth'), index);
    }
    this.stack.push(new StackEntry());
  }

  private declare(attributes: AttributeList, index: number): void {
    const { names, values } = attributes;
    let bindings: NamespaceBinding[] | undefined;
    let xmlAttributes: [string, string][] | undefined;
    for (let at = 0; at < attributes.count; at++) {
      const { name, prefix: namePrefix, declares: prefix } = names[at];
      if (namePrefix === 'xml') {
        xmlAttributes ??= [];
        xmlAttributes.push([name, detach(values[at])]);
      }
      if (prefix === undefined) continue;
      // No namespace can hold a control character, which `recover` passes on elsewhere.
      if (this.settings.recover) values[at] = ILLEGAL[this.version].replaceIn(values[at], () => '\ufffd');
      this.faults.countIfLong(values[at], index);
      const uri = internURI(values[at]);
      // A writer that is given the same string compares it by address.
      values[at] = uri;
      const fault = bindingFault(prefix, uri, this.version);
      if (fault) {
        this.faults.repair(fault, 'Correct or remove the declaration.', index);
        attributes.remove(at--);
        continue;
      }
      this.scope.bind(prefix, uri, this.depth);
      bindings ??= [];
      bindings.push({ prefix, uri });
    }
    if (!bindings && !xmlAttributes) return;
    const { depth } = this;
    const element = this.stack[depth];
    const outer = element.declarations;
    element.declarations = { depth, bindings: bindings ?? NONE, xmlAttributes: xmlAttributes ?? NONE, outer };
  }

  private resolveAttributes(attributes: AttributeList, index: number): void {
    const { count, names, uris } = attributes;
    // Two attributes whose names differ can be the same only if their prefixes differ.
    let lastPrefix = '';
    let hasTwoPrefixes = false;
    for (let at = 0; at < count; at++) {
      const name = names[at];
      const isPrefixed = name.prefix !== '' && name.declares === undefined;
      uris[at] = isPrefixed ? this.resolve(name, index) : '';
      if (!isPrefixed || name.prefix === 'xml') continue;
      if (lastPrefix !== '' && lastPrefix !== name.prefix) hasTwoPrefixes = true;
      lastPrefix = name.prefix;
    }
    if (hasTwoPrefixes && (count > MOST_SCANNED || repeatsLocalName(attributes)))
      this.requireDistinct(attributes, index);
  }

  private requireDistinct(attributes: AttributeList, index: number): void {
    const { names, uris } = attributes;
    const byNamespace = new Map<string, Map<string, string>>();
    for (let at = 0; at < attributes.count; at++) {
      if (uris[at] === '') continue;
      const { name, localName } = names[at];
      const seen = byNamespace.get(uris[at]) ?? new Map<string, string>();
      if (seen.has(localName)) {
        const problem = `The attributes ${quote(seen.get(localName))} and ${quote(name)} are the same`;
        this.faults.repair(problem, 'Their prefixes stand for one namespace: remove one.', index);
        attributes.remove(at--);
      } else byNamespace.set(uris[at], seen.set(localName, name));
    }
  }

  private resolve({ name, prefix }: TableName, index: number): string {
    const uri = this.scope.uriOf(prefix) ?? this.uriOutside(prefix);
    if (uri !== undefined) return uri;
    if (prefix === 'xmlns') this.faults.fail('An element cannot have the prefix xmlns', 'Use another prefix.', index);
    if (this.settings.allowsUnbound) return '';
    const advice = `Add xmlns:${prefix.slice(0, 60)}="…" to this element or to one around it.`;
    this.faults.repair(`The prefix of ${quote(name)} is not declared`, advice, index);
    const assumed = intern(undeclaredNamespace(prefix));
    this.hasUndeclaredPrefix = true;
    this.assume([{ prefix, uri: assumed }]);
    return assumed;
  }
}

/** Interning is slow, and documents use the same few namespaces: 5% of the benchmark's `documents`, `UBL`. */
function internURI(text: string): string {
  let uri = knownURIs.get(text);
  if (uri !== undefined) return uri;
  uri = intern(text);
  if (knownURIs.size >= MOST_KNOWN_URIS) knownURIs.clear();
  if (uri.length <= LONGEST_KNOWN_URI) knownURIs.set(uri, uri);
  return uri;
}

function repeatsLocalName({ count, names }: AttributeList): boolean {
  for (let at = 1; at < count; at++) {
    for (let other = 0; other < at; other++) if (names[other].localName === names[at].localName) return true;
  }
  return false;
}
