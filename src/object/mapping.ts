import type { InternalCursor } from '../contracts/internal-cursor.js';
import { setOwn } from '../engine/records.js';
import { detach } from '../engine/strings.js';
import { quote, XMLError } from '../errors/errors.js';
import { declarationName, type NamespaceBinding, XSI_NAMESPACE } from '../namespaces/bindings.js';
import type { NavigatorNode } from '../navigator/node.js';
import { isAttributeNamed, type PathTag } from '../path/node-tests.js';
import type { PathStep } from '../path/parse-path.js';
import { type CompiledPath, compilePath, isAboutContent, type PathNamespaces, toPathNamespaces } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import { isQualifiedName } from '../syntax/names.js';
import { asksToPreserveSpace } from '../syntax/xml-space.js';
import { convert, saysNil, type ValueType } from './conversions.js';
import { attributeKeysOf, CallerNames, isTypeAttribute, type KeyCache } from './keys.js';
import type { OpenValue } from './open-value.js';
import type { ResolvedObjectOptions } from './options.js';

/** A path from the options, and what it asks for. */
interface PathRule extends CompiledPath {
  readonly effect: 'array' | 'ordered' | ValueType;
}

/** Applies the options to each start tag of one input: its key, its attributes, and what paths ask of its value. */
export class ObjectMapping {
  readonly textKey: string;
  readonly namespaces: PathNamespaces;
  /** Whether a path asks about content, so that elements have to come as trees. */
  readonly needsTrees: boolean;
  /** Whether a path has a position after a predicate about content, as `a[b][2]` has. */
  private readonly countsByContent: boolean;
  /** Whether the key of an attribute can be that of a child, too. */
  private readonly keysCanClash: boolean;
  /** Absent where the options have no path. */
  private readonly matcher: PathMatcher<PathRule> | undefined;
  readonly callerNames: CallerNames | undefined;
  private readonly attributeKeys: KeyCache;
  private readonly wrapsAll: boolean;

  constructor(options: ResolvedObjectOptions, isStreamed: boolean) {
    const { arrays, ordered = [], types = {}, attributePrefix, textKey } = options;
    const namespaces = toPathNamespaces(options.namespaces);
    const rule = (path: string, effect: PathRule['effect']): PathRule => {
      const takesAttribute = effect !== 'array' && effect !== 'ordered';
      return { ...compilePath(path, namespaces, { takesAttribute, isStreamed }), effect };
    };
    const rules = [
      ...(Array.isArray(arrays) ? arrays : []).map((path) => rule(path, 'array')),
      ...ordered.map((path) => rule(path, 'ordered')),
      ...Object.entries(types).map(([path, type]) => rule(path, type)),
    ];
    this.textKey = textKey;
    this.namespaces = namespaces;
    this.needsTrees = rules.some(({ steps }) => steps.some(({ predicates }) => predicates.some(isAboutContent)));
    this.countsByContent = rules.some(({ steps }) => steps.some(hasPositionAfterContent));
    this.keysCanClash = isQualifiedName(`${attributePrefix}a`) || textKey.startsWith(attributePrefix);
    this.matcher = rules.length > 0 ? new PathMatcher(rules, 'document') : undefined;
    this.callerNames = namespaces.size > 0 ? new CallerNames(namespaces) : undefined;
    this.attributeKeys = attributeKeysOf(attributePrefix).keys;
    this.wrapsAll = arrays === true;
  }

  /** Whether a path needs the content of the next element to count its siblings, even if no value is made of it. */
  needsContentToCount(tag: PathTag): boolean {
    return this.countsByContent && this.matcher?.needsContent(tag) === true;
  }

  /** Follows the paths into an element, of which `open` may then be asked. */
  enter(node: NavigatorNode | PathTag): void {
    this.matcher?.enter(node);
  }

  /** Follows the paths out of an element. */
  leave(): void {
    this.matcher?.leave();
  }

  /** Lets go of what the paths know of a tree, before a stream goes on. */
  forgetTree(): void {
    this.matcher?.forgetTexts();
  }

  /** The key of a declaration, or `undefined` if the caller's prefixes leave it out. */
  keyOfDeclaration({ prefix, uri }: NamespaceBinding): string | undefined {
    return this.callerNames?.leavesOut(prefix, uri) ? undefined : this.attributeKeys.of(declarationName(prefix));
  }

  /** Goes on to the next document of the input. */
  restart(): void {
    this.matcher?.restart();
  }

  /** Fills in `value` from the tag of the element just entered. */
  open(value: OpenValue, cursor: InternalCursor, parent: OpenValue): void {
    const { callerNames, matcher } = this;
    value.key = callerNames ? callerNames.ofElement(cursor.parsedName, cursor.namespaceURI) : cursor.parsedName.name;
    value.isArrayItem = this.wrapsAll && parent.key !== '';
    if (matcher !== undefined && matcher.matchCount > 0) applyRules(value, cursor, matcher);
    if (cursor.tag.count > 0) this.readAttributes(value, cursor);
    if (callerNames) {
      this.keepDefaultNamespace(value, cursor, parent);
      if (cursor.tag.usesNamespaces) this.keepType(value, cursor, callerNames);
    }
  }

  private readAttributes(value: OpenValue, cursor: InternalCursor): void {
    const { tag } = cursor;
    const { callerNames, attributeKeys, matcher } = this;
    const isTyped = matcher !== undefined && matcher.matchCount > 0;
    let members: Record<string, unknown> | undefined;
    for (let at = 0; at < tag.count; at++) {
      const name = tag.names[at];
      const text = tag.values[at];
      const written = callerNames ? callerNames.ofAttribute(name, tag.uriAt(at), text) : name.name;
      if (written === undefined) continue;
      members ??= {};
      const member = isTyped ? typedAttribute(cursor, at, matcher) : detach(text);
      setOwn(members, attributeKeys.of(written), member);
      if (name.localName === 'nil') value.isNil ||= isNilAttribute(cursor, at);
      else if (name.prefix === '') continue;
      else if (asksToPreserveSpace(name.name, text)) value.keepsBlanks = true;
    }
    value.members = members;
    if (this.keysCanClash && members) value.refuseClash = clashCheckAt(cursor, Object.keys(members));
  }

  /**
   * A key without a prefix is written in the default namespace that the objects around it declare. Where the caller's
   * names have changed which that is, this gives the element a declaration of its own.
   */
  private keepDefaultNamespace(value: OpenValue, { namespaceURI }: InternalCursor, parent: OpenValue): void {
    const key = this.attributeKeys.of('xmlns');
    const declared = value.members?.[key] as string | undefined;
    value.defaultURI = declared ?? parent.defaultURI;
    if (namespaceURI === '' || value.key.includes(':') || value.key.startsWith('{')) return;
    if (namespaceURI !== (value.defaultURI ?? namespaceURI)) {
      value.members ??= {};
      value.members[key] = namespaceURI;
    }
    value.defaultURI = namespaceURI;
  }

  /** The declaration of the prefix in an `xsi:type` may be left out, so the value follows the caller's prefixes too. */
  private keepType({ members, defaultURI }: OpenValue, cursor: InternalCursor, callerNames: CallerNames): void {
    const { tag } = cursor;
    for (let at = 0; at < tag.count; at++) {
      if (!members || !isTypeAttribute(tag, at)) continue;
      const text = tag.values[at];
      const key = this.attributeKeys.of(callerNames.ofAttribute(tag.names[at], XSI_NAMESPACE, text) as string);
      const type = callerNames.ofType(text, cursor, defaultURI);
      // The option `types` may have made something else of it.
      if (type === undefined || members[key] !== text) continue;
      members[key] = type.name;
      if (type.needs) members[this.attributeKeys.of(declarationName(type.needs.prefix))] = type.needs.uri;
    }
  }
}

function hasPositionAfterContent({ predicates }: PathStep): boolean {
  const first = predicates.findIndex(isAboutContent);
  return first >= 0 && predicates.slice(first).some(({ kind }) => kind === 'position');
}

function applyRules(value: OpenValue, cursor: InternalCursor, { matches, matchCount }: PathMatcher<PathRule>): void {
  for (let index = 0; index < matchCount; index++) {
    const { effect, attribute } = matches[index];
    if (effect === 'array') value.isArrayItem = true;
    else if (effect === 'ordered') value.isOrdered = true;
    else if (!attribute) value.conversion ??= conversionAt(cursor, effect, cursor.parsedName.name);
  }
}

function typedAttribute(cursor: InternalCursor, at: number, { matches, matchCount }: PathMatcher<PathRule>): unknown {
  const { names, values } = cursor.tag;
  const text = detach(values[at]);
  for (let index = 0; index < matchCount && names[at].declares === undefined; index++) {
    const { effect, attribute, namespaces } = matches[index];
    if (attribute === undefined) continue;
    const { name, prefix, localName } = names[at];
    if (isAttributeNamed({ name, prefix, localName, namespaceURI: cursor.tag.uriAt(at) }, attribute, namespaces)) {
      return conversionAt(cursor, effect as ValueType, `${cursor.parsedName.name}/@${name}`)(text);
    }
  }
  return text;
}

/** The conversion of a text to `type`, whose errors have the place of the start tag. */
function conversionAt({ lines, position }: InternalCursor, type: ValueType, owner: string): (text: string) => unknown {
  return (text) => {
    try {
      return convert(text, type, owner);
    } catch (error) {
      throw (error as XMLError).at(lines.locate(position));
    }
  };
}

function clashCheckAt({ lines, position, parsedName }: InternalCursor, attributeKeys: string[]): (key: string) => void {
  const taken = new Set(attributeKeys);
  return (key) => {
    if (!taken.has(key)) return;
    const problem = `In ${quote(parsedName.name)}, the key ${quote(key)} is that of an attribute and of content`;
    const advice = 'Choose an attributePrefix that no name or textKey starts with.';
    throw new XMLError('invalid-content', problem, advice, lines.locate(position));
  };
}

/** Whether the attribute at `index` is `xsi:nil="true"`, and the only one that is no declaration. */
function isNilAttribute({ tag }: InternalCursor, index: number): boolean {
  if (!saysNil(tag, index)) return false;
  return tag.names.slice(0, tag.count).every((name, at) => at === index || name.declares !== undefined);
}
