import { bindingFault, type NamespaceBinding } from '../../namespaces/bindings.js';
import { NamespaceScope } from '../../namespaces/namespace-scope.js';
import { limitExceeded, type Settings } from '../../options/reader-options.js';
import { intern, type XMLVersion } from '../../syntax/characters.js';
import { quote } from '../../syntax/errors.js';
import type { Input } from '../input/input.js';
import { type AttributeList, MOST_SCANNED } from './attribute-list.js';
import { type KnownName, NO_NAME } from './name-table.js';

/** The namespace declarations of one element, linked to those around it. It never changes, so it can be kept. */
export interface Declarations {
  readonly depth: number;
  readonly bindings: readonly NamespaceBinding[];
  readonly outer: Declarations | undefined;
}

/** An element that is open, or has just ended. There is one for each depth, used again and again. */
export class OpenElement {
  name: KnownName = NO_NAME;
  namespaceURI = '';
  /** Tells it from the other elements of the document. */
  serial = 0;
}

/** The open elements and their namespaces (Namespaces in XML §5 and §6). */
export class OpenElements {
  depth = 0;
  /** By depth, from 1. */
  readonly stack: OpenElement[] = [new OpenElement()];
  /** The number of elements started so far. */
  started = 0;
  version: XMLVersion = '1.0';
  /** Bindings outlive their element until the next is looked up, so that an end tag still has them at no cost. */
  private readonly scope = new NamespaceScope();
  private declarations: Declarations | undefined = undefined;
  private readonly input: Input;
  private readonly settings: Settings;
  private readonly mostOpen: number;

  constructor(input: Input, settings: Settings) {
    this.input = input;
    this.settings = settings;
    this.mostOpen = settings.limits.depth;
  }

  /** Opens the element whose tag is at `index`, and resolves its prefix and those of its attributes. */
  open(name: KnownName, attributes: AttributeList, index: number): void {
    const { scope, stack } = this;
    if (scope.deepest > this.depth) this.dropBelow(this.depth);
    const depth = ++this.depth;
    if (depth === stack.length) this.grow(index);
    if (attributes.usesNamespaces) {
      this.declare(attributes, index);
      this.resolveAttributes(attributes, index);
    }
    const element = stack[depth];
    element.name = name;
    element.namespaceURI = name.prefix === '' ? scope.defaultURI : this.resolve(name, index);
    element.serial = ++this.started;
  }

  /** The namespace of `prefix` inside the element at `depth`, the deepest that is open or has just ended. */
  uriOf(prefix: string, depth: number): string | undefined {
    this.dropBelow(depth);
    return this.scope.uriOf(prefix);
  }

  /** The declarations in scope inside the element at `depth`, the deepest that is open or has just ended. */
  declarationsAt(depth: number): Declarations | undefined {
    this.dropBelow(depth);
    return this.declarations;
  }

  private dropBelow(depth: number): void {
    this.scope.leave(depth + 1);
    while (this.declarations && this.declarations.depth > depth) this.declarations = this.declarations.outer;
  }

  private grow(index: number): void {
    if (this.depth > this.mostOpen) {
      throw this.input.locate(limitExceeded('Elements are nested deeper than', this.settings.limits, 'depth'), index);
    }
    this.stack.push(new OpenElement());
  }

  private declare({ count, names, values }: AttributeList, index: number): void {
    let bindings: NamespaceBinding[] | undefined;
    for (let at = 0; at < count; at++) {
      const prefix = names[at].declares;
      if (prefix === undefined) continue;
      const uri = intern(values[at]);
      const fault = bindingFault(prefix, uri, this.version);
      if (fault) this.input.fail(fault, 'Correct or remove the declaration.', index);
      this.scope.bind(prefix, uri, this.depth);
      bindings ??= [];
      bindings.push({ prefix, uri });
    }
    if (bindings) this.declarations = { depth: this.depth, bindings, outer: this.declarations };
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

  private requireDistinct({ count, names, uris }: AttributeList, index: number): void {
    const byNamespace = new Map<string, Map<string, string>>();
    for (let at = 0; at < count; at++) {
      if (uris[at] === '') continue;
      const { name, localName } = names[at];
      const seen = byNamespace.get(uris[at]) ?? new Map<string, string>();
      if (seen.has(localName)) {
        const problem = `The attributes ${quote(seen.get(localName))} and ${quote(name)} are the same`;
        this.input.fail(problem, 'Their prefixes stand for one namespace: remove one.', index);
      }
      byNamespace.set(uris[at], seen.set(localName, name));
    }
  }

  private resolve({ name, prefix }: KnownName, index: number): string {
    const uri = this.scope.uriOf(prefix);
    if (uri !== undefined) return uri;
    if (prefix === 'xmlns') this.input.fail('An element cannot have the prefix xmlns', 'Use another prefix.', index);
    if (this.settings.allowsUnbound) return '';
    const advice = `Add xmlns:${prefix.slice(0, 60)}="…" to this element or to one around it.`;
    return this.input.fail(`The prefix of ${quote(name)} is not declared`, advice, index);
  }
}

function repeatsLocalName({ count, names }: AttributeList): boolean {
  for (let at = 1; at < count; at++) {
    for (let other = 0; other < at; other++) if (names[other].localName === names[at].localName) return true;
  }
  return false;
}

/** The bindings that `declarations` leave in force, outermost prefix first. An empty `uri` undeclares its prefix. */
export function bindingsInForce(declarations: Declarations | undefined): Map<string, string> {
  const levels: Declarations[] = [];
  for (let level = declarations; level; level = level.outer) levels.push(level);
  return new Map(levels.reverse().flatMap(({ bindings }) => bindings.map(({ prefix, uri }) => [prefix, uri] as const)));
}
