import type { Value } from '../../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isWritableBinding } from '../../namespaces/bindings.js';
import { type ExpandedName, isName, type Name } from '../../syntax/names.js';
import { asksToPreserveSpace, XML_SPACE } from '../../syntax/xml-space.js';
import { valueText } from '../../writer/values.js';
import type { EditedDocument } from '../edited-document.js';
import type { OutlineAttribute } from '../outline/attribute.js';
import { MOST_SCANNED } from '../outline/attribute-index.js';
import type { ElementId } from '../outline/outline.js';
import { Kind, type Token } from '../tokens/tokens.js';
import { checkDeclaration, checkNames, mayBreakNames } from './check-names.js';
import { readMarkup, writeMarkup } from './new-markup.js';

/** An attribute that stands in a tag. */
export type Specified = OutlineAttribute & { readonly token: Token };

/** Gives an attribute of `element` a value, and adds it if the tag lacks it. The name is taken as it is. */
export function setAttribute(document: EditedDocument, element: ElementId, name: Name, value: Value): void {
  const { tokens } = document;
  const text = valueText(value);
  const old = find(document, element, name);
  if (old?.value === text) return;

  if (old && isSpecified(old)) {
    // The name stays in the file as it is, so the writer need not be able to encode it, and gets a stand-in.
    const [written] = writeAttribute(document, element, 'a', text, old.token);
    change(document, element, old, [{ ...old, value: text }], () => {
      tokens.remove(tokens.next(old.token));
      tokens.insertAfter(old.token, tokens.next(written.token));
    });
    return;
  }

  const added = writeAttribute(document, element, old?.name.name ?? name, text);
  change(document, element, undefined, added, () => addToTag(document, element, added));
}

/** Puts what `writeAttribute` gave after the last attribute of `element`, unchecked. */
export function addToTag(document: EditedDocument, element: ElementId, added: readonly Specified[]): void {
  const { outline, tokens } = document;
  const last = lastAttribute(document, element);
  const lastSpace = last === undefined ? '' : spaceBefore(document, last);
  const space = /[\r\n]/.test(lastSpace) ? lastSpace.slice(lastSpace.search(/(\r\n|\r|\n)[ \t]*$/)) : ' ';
  for (const { token } of added) {
    tokens.respell(token, space + tokens.markup(token).slice(1));
    tokens.insertAfter(tokens.previous(outline.tagEnd(element)), token, tokens.next(token));
    document.attributeIndex.add(element, token);
  }
}

/** Takes an attribute out of the tag of `element`, if it is there. */
export function removeAttribute(document: EditedDocument, element: ElementId, name: Name): void {
  const { tokens } = document;
  const old = find(document, element, name);
  if (old === undefined || !isSpecified(old)) return;
  change(document, element, old, [], () => {
    document.attributeIndex.delete(element, old.token);
    const next = tokens.next(tokens.next(old.token));
    const space = spaceBefore(document, old.token);
    tokens.remove(old.token, tokens.next(old.token));
    if (tokens.kind(next) !== Kind.attribute || !/[\r\n]/.test(space)) return;
    // The next attribute shared a line with this one, and now starts it.
    const nextSpace = spaceBefore(document, next);
    if (!/[\r\n]/.test(nextSpace)) tokens.respell(next, [space, tokens.part(next, nextSpace.length)]);
  });
}

/** A user's name for use on `element`. A prefix that the option `namespaces` binds stands for its namespace, as it does in a path. */
export function resolveAttributeName(document: EditedDocument, element: ElementId, name: Name): Name {
  if (!isName(name)) throw noName('An attribute', name);
  if (typeof name !== 'string') return withFreePrefix(document, element, name);
  const colon = name.indexOf(':');
  const namespaceURI = colon > 0 ? document.namespaces.get(name.slice(0, colon)) : undefined;
  return namespaceURI === undefined ? name : { namespaceURI, localName: name.slice(colon + 1) };
}

/** `name` without a prefix that means something else at `element`, where it would change the names that have it. */
export function withFreePrefix({ outline }: EditedDocument, element: ElementId, name: ExpandedName): ExpandedName {
  const { prefix, namespaceURI, localName } = name;
  const bound = prefix ? outline.scope(element).getNamespaceURI(prefix) : null;
  return bound === null || bound === namespaceURI ? { prefix, namespaceURI, localName } : { namespaceURI, localName };
}

/** The error for what was given as the name of `subject`, and is none. */
export function noName(subject: string, given: unknown): XMLError {
  const advice = 'Give a string, or an object with namespaceURI and localName.';
  return new XMLError('invalid-name', `${subject} cannot have ${quote(given)} as its name`, advice);
}

function find({ attributeIndex }: EditedDocument, element: ElementId, wanted: Name): OutlineAttribute | undefined {
  if (typeof wanted === 'string') return attributeIndex.named(element, wanted);
  return attributeIndex.inNamespace(element, wanted.namespaceURI, wanted.localName);
}

function lastAttribute({ outline, tokens }: EditedDocument, element: ElementId): Token | undefined {
  const lastValue = tokens.previous(outline.tagEnd(element));
  return tokens.kind(lastValue) === Kind.value ? tokens.previous(lastValue) : undefined;
}

function isSpecified(attribute: OutlineAttribute): attribute is Specified {
  return attribute.token !== undefined;
}

function spaceBefore({ tokens }: EditedDocument, attribute: Token): string {
  return /^[ \t\r\n]*/.exec(tokens.markup(attribute))?.[0] ?? '';
}

/** The attribute as the writer has it, with the quotes of `model`, and after the declaration that it may need. */
export function writeAttribute(
  document: EditedDocument,
  element: ElementId,
  name: Name,
  text: string,
  model = lastAttribute(document, element),
): Specified[] {
  const { outline, tokens, style } = document;
  const scope = outline.scope(element);
  const markup = writeMarkup(document, element, (writer) => {
    // A new writer would try every prefix that it has made up for this tag before.
    if (scope.size > MOST_SCANNED && typeof name !== 'string' && name.prefix === undefined) {
      const { namespaceURI } = name;
      const needsPrefix = isWritableBinding('p', namespaceURI) && writer.getPrefix(namespaceURI) === null;
      const prefix = scope.unboundPrefix();
      if (needsPrefix && !document.namespaces.has(prefix)) writer.setPrefix(prefix, namespaceURI);
    }
    writer.writeEmptyElement('e').writeAttribute(name, text);
  });
  const holder = readMarkup(document, markup, model === undefined ? style.quote : tokens.markup(model).slice(-1));
  return outline.attributes(outline.elements(holder)[0]).filter(isSpecified);
}

/** Calls `apply` if the tag is sound without the attribute `removed` and with those in `added`. */
function change(
  document: EditedDocument,
  element: ElementId,
  removed: Specified | undefined,
  added: Specified[],
  apply: () => void,
): void {
  const { outline, attributeIndex } = document;
  // Where there are two, the first declares a prefix for the second.
  const { name } = removed ?? added[0];
  const prefix = name.declares;
  if (prefix !== undefined) {
    const own = outline.orDefault(element, name.name, added[0]);
    if (added.length > 0) checkDeclaration(document, added[0]);
    if (mayBreakNames(document, element, prefix, own?.value)) {
      const kept = outline.attributes(element).filter((each) => isSpecified(each) && each.token !== removed?.token);
      checkNames(document, element, outline.withDefaults(element, [...kept, ...added]), true);
    }
    apply();
    outline.rebind(element, prefix, own?.value);
  } else {
    const namespaceURI = outline.attributeNamespace(element, name);
    const rival = !removed && name.prefix !== '' && attributeIndex.inNamespace(element, namespaceURI, name.localName);
    // It takes the place of a default with its name.
    if (rival && rival.name.name !== name.name) checkNames(document, element, [rival, ...added], false);
    apply();
    if (name.name === XML_SPACE && changesSpaceRule(document, element)) outline.updateScopes(element);
  }
  document.attributeRecords.delete(element);
}

function changesSpaceRule({ outline, attributeIndex }: EditedDocument, element: ElementId): boolean {
  const asks = asksToPreserveSpace(XML_SPACE, attributeIndex.named(element, XML_SPACE)?.value ?? '');
  return outline.scope(element).preservesSpace !== (asks || outline.scope(outline.parent(element)).preservesSpace);
}
