import type { DocumentType } from '../contracts/declarations.js';
import { quote, XMLError } from '../errors/errors.js';
import { PREDEFINED_ENTITIES, type XMLVersion } from '../syntax/characters.js';
import {
  type EntityScope,
  expansionBudget,
  type Fail,
  normalizeAttributeValue,
  readReference,
  referenceFault,
} from './entity-references.js';
import { Scanner } from './scanner.js';

/** What a reference in content stands for. */
export interface EntityContent {
  /** The expansion, where that is known, of modest size and free of markup. */
  readonly text: string | undefined;
  /** The prefixes that its markup uses without declaring them. */
  readonly prefixes: readonly string[];
}

/** Says why a prefix cannot be declared so, or returns `undefined`. */
type BindingRule = (prefix: string, uri: string, version: XMLVersion) => string | undefined;
/** Yields the name of each entity that a text refers to, and is given its content. So nothing recurses. */
type ContentCheck = Generator<string, EntityContent, EntityContent>;

const LONGEST_TEXT = 2 ** 20;
const checked = new WeakMap<DocumentType, Map<string, EntityContent>>();

/**
 * Checks a reference to `name` in content. Throws `undeclared-entity` where a declaration is needed and missing, and
 * `invalid-content` where the entity is unparsed, recursive or not well-formed (XML 1.0 §4.3.2). Each entity is read
 * once, however often it is referred to. `bindingFault` judges the namespace declarations in its markup.
 */
export function checkEntityReference(
  name: string,
  documentType: DocumentType | undefined,
  version: XMLVersion,
  bindingFault?: BindingRule,
): EntityContent {
  const predefined = PREDEFINED_ENTITIES.get(name);
  if (predefined) return { text: predefined, prefixes: [] };
  if (!documentType) throw undeclaredEntity(name);
  const known = checked.get(documentType) ?? new Map<string, EntityContent>();
  checked.set(documentType, known);
  return known.get(name) ?? checkEntities(name, documentType, version, known, bindingFault);
}

function undeclaredEntity(name: string): XMLError {
  const advice = 'Declare it in the DOCTYPE, or write the character itself.';
  return new XMLError('undeclared-entity', `The entity ${quote(name)} is not declared`, advice);
}

function checkEntities(
  first: string,
  documentType: DocumentType,
  version: XMLVersion,
  known: Map<string, EntityContent>,
  bindingFault: BindingRule | undefined,
): EntityContent {
  const { entities, allowsUndeclared, doctype } = documentType;
  const stack: [name: string, check: ContentCheck][] = [];
  const started = new Set<string>();
  const fail: Fail = (problem, advice) => {
    const where = stack.length > 0 ? `, in the entity ${quote(stack.at(-1)?.[0])}` : '';
    throw new XMLError('invalid-content', problem + where, advice || 'Correct its declaration.');
  };
  const undeclared = (name: string): string => {
    if (allowsUndeclared) return `&${name};`;
    throw undeclaredEntity(name);
  };
  const scope = {
    version,
    entities,
    fail,
    repair: fail,
    undeclared,
    spend: expansionBudget(doctype.internalSubset?.length ?? 0),
  };

  /** Returns the content of an entity, or starts its check. */
  function enter(name: string): EntityContent | undefined {
    if (known.has(name)) return known.get(name);
    const entity = entities.get(name);
    const fault = entity && referenceFault(entity, started.has(name));
    if (fault) fail(fault, '', 0);
    if (!entity) undeclared(name);
    if (entity?.value === undefined) return { text: undefined, prefixes: [] };
    started.add(name);
    stack.push([name, checkContent(entity.value, scope, documentType, bindingFault)]);
    return undefined;
  }

  let content = enter(first);
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const result = top[1].next(content as EntityContent);
    if (result.done) {
      content = result.value;
      known.set(top[0], content);
      stack.pop();
    } else content = enter(result.value);
  }
  return content as EntityContent;
}

function* checkContent(
  source: string,
  scope: EntityScope & { readonly fail: Fail },
  documentType: DocumentType,
  bindingFault: BindingRule | undefined,
): ContentCheck {
  const { version, fail } = scope;
  const scanner = new Scanner(source, fail);
  const prefixes = new Set<string>();
  // Namespaces go by number, so that a long one costs nothing where it is used. 0 stands for an undeclared prefix.
  const numbers = new Map([['', 0]]);
  const bindings = new Map<string, number | undefined>();
  const open: { name: string; shadowed: [prefix: string, namespace: number | undefined][] }[] = [];
  let text: string | undefined = '';

  function use(prefix: string): void {
    scope.spend(prefix.length);
    if (bindings.get(prefix) === 0) fail(`The prefix ${quote(prefix)} is undeclared`, '', 0);
    if (prefix !== 'xml' && !bindings.get(prefix)) prefixes.add(prefix);
  }

  /** Returns a key that is the same for two names that are sure to mean the same. */
  function resolve(name: string): string {
    const [prefix, localName] = name.split(':');
    if (!localName) return name;
    use(prefix);
    return `${localName} ${bindings.get(prefix) ?? `\0${prefix}`}`;
  }

  function startTag(): void {
    const name = scanner.qualifiedName();
    const values = new Map<string, string>();
    while (scanner.takeSpace() && !'/>'.includes(source[scanner.index])) {
      const attribute = scanner.qualifiedName();
      if (values.has(attribute)) fail(`The attribute ${quote(attribute)} is repeated`, '', 0);
      scanner.takeSpace();
      scanner.need('=');
      scanner.takeSpace();
      values.set(attribute, normalizeAttributeValue(scanner.literal(), scope));
    }
    for (const [attribute, { value }] of documentType.attributes.get(name) ?? []) {
      scope.spend(attribute.length + (attribute.startsWith('xmlns') ? (value?.length ?? 0) : 0));
      if (value !== undefined && !values.has(attribute)) values.set(attribute, value);
    }
    const shadowed: [string, number | undefined][] = [];
    for (const [attribute, uri] of values) {
      const [first, prefix = ''] = attribute.split(':');
      if (first !== 'xmlns') continue;
      const fault = bindingFault?.(prefix, uri, version);
      if (fault) fail(fault, '', 0);
      shadowed.push([prefix, bindings.get(prefix)]);
      if (!numbers.has(uri)) numbers.set(scanner.counted(uri), numbers.size);
      bindings.set(prefix, numbers.get(uri));
      values.delete(attribute);
    }
    resolve(name);
    if (new Set([...values.keys()].map(resolve)).size < values.size) fail('An attribute is repeated', '', 0);
    open.push({ name, shadowed });
    if (scanner.take('/')) endElement(name);
  }

  function endElement(name: string): void {
    const element = open.pop();
    if (element?.name !== name) fail(`The end tag of ${quote(name)} has no start tag`, '', 0);
    for (const [prefix, namespace] of element?.shadowed ?? []) bindings.set(prefix, namespace);
  }

  while (!scanner.isAtEnd) {
    let piece: string | undefined;
    if (scanner.take('<!--')) scanner.comment();
    else if (scanner.take('<?')) scanner.instruction();
    else if (scanner.take('<![CDATA[')) scanner.until(']]>');
    else if (scanner.take('<')) {
      if (scanner.take('/')) {
        endElement(scanner.qualifiedName());
        scanner.takeSpace();
      } else startTag();
      scanner.need('>');
    } else if (source[scanner.index] === '&') {
      const reference = readReference(source, scanner.index, version, fail);
      const content = reference.text ? { text: reference.text, prefixes: [] } : yield reference.name;
      scanner.index = reference.end;
      content.prefixes.forEach(use);
      piece = content.text;
    } else {
      piece = scanner.take(/[^<&]+/y);
      if (piece.includes(']]>')) fail('Text holds "]]>"', '', 0);
    }
    const fits: boolean = text !== undefined && piece !== undefined && text.length + piece.length <= LONGEST_TEXT;
    text = fits ? `${text}${piece}` : undefined;
  }
  if (open.length > 0) fail(`The element ${quote(open[0].name)} is not ended`, '', 0);
  return { text, prefixes: [...prefixes] };
}
