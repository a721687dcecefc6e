import type { Value } from '../../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isName, type Name } from '../../syntax/names.js';
import { valueText } from '../../writer/values.js';
import type { EditedDocument } from '../edited-document.js';
import { changesScope, type ElementId, type OutlineAttribute } from '../outline/outline.js';
import { Kind, type Token } from '../tokens/tokens.js';
import { checkNames } from './check-names.js';
import { readMarkup, writeMarkup } from './new-markup.js';

/** An attribute that stands in a tag. */
type Specified = OutlineAttribute & { readonly token: Token };

/** Gives an attribute of `element` a value, and adds it if the tag lacks it. */
export function setAttribute(document: EditedDocument, element: ElementId, given: Name, value: Value): void {
  const { outline, tokens } = document;
  const name = resolve(document, element, given);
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

  const tagEnd = outline.tagEnd(element);
  const lastValue = tokens.previous(tagEnd);
  const last = tokens.kind(lastValue) === Kind.value ? tokens.previous(lastValue) : undefined;
  const added = writeAttribute(document, element, old?.name.name ?? name, text, last);
  const lastSpace = last === undefined ? '' : spaceBefore(document, last);
  const space = /[\r\n]/.test(lastSpace) ? lastSpace.slice(lastSpace.search(/(\r\n|\r|\n)[ \t]*$/)) : ' ';
  change(document, element, undefined, added, () => {
    for (const { token } of added) {
      tokens.respell(token, space + tokens.markup(token).slice(1));
      tokens.insertAfter(tokens.previous(tagEnd), token, tokens.next(token));
      document.attributeIndex.add(element, token);
    }
  });
}

/** Takes an attribute out of the tag of `element`, if it is there. */
export function removeAttribute(document: EditedDocument, element: ElementId, name: Name): void {
  const { tokens } = document;
  const old = find(document, element, resolve(document, element, name));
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

/** A prefix that the option `namespaces` binds stands for its namespace, as it does in a path. */
function resolve({ outline, namespaces }: EditedDocument, element: ElementId, name: Name): Name {
  if (!isName(name)) {
    const advice = 'Give a string, or an object with namespaceURI and localName.';
    throw new XMLError('invalid-name', `An attribute cannot have ${quote(name)} as its name`, advice);
  }
  if (typeof name !== 'string') {
    // To bind a prefix anew would change the names that already have it.
    const { prefix, namespaceURI, localName } = name;
    const bound = prefix ? outline.scope(element).getNamespaceURI(prefix) : null;
    return bound === null || bound === namespaceURI ? name : { namespaceURI, localName };
  }
  const colon = name.indexOf(':');
  const namespaceURI = colon > 0 ? namespaces.get(name.slice(0, colon)) : undefined;
  return namespaceURI === undefined ? name : { namespaceURI, localName: name.slice(colon + 1) };
}

function find(document: EditedDocument, element: ElementId, wanted: Name): OutlineAttribute | undefined {
  const localName = typeof wanted === 'string' ? wanted.slice(wanted.indexOf(':') + 1) : wanted.localName;
  return document.attributeIndex
    .namesakes(element, localName)
    .find(({ name }) =>
      typeof wanted === 'string'
        ? name.name === wanted
        : document.outline.attributeNamespace(element, name) === wanted.namespaceURI,
    );
}

function isSpecified(attribute: OutlineAttribute): attribute is Specified {
  return attribute.token !== undefined;
}

function spaceBefore({ tokens }: EditedDocument, attribute: Token): string {
  return /^[ \t\r\n]*/.exec(tokens.markup(attribute))?.[0] ?? '';
}

/** The attribute as the writer has it, with the quotes of `model`, and after the declaration that it may need. */
function writeAttribute(
  document: EditedDocument,
  element: ElementId,
  name: Name,
  text: string,
  model: Token | undefined,
): Specified[] {
  const { outline, tokens, style } = document;
  const markup = writeMarkup(document, element, (writer) => writer.writeEmptyElement('e').writeAttribute(name, text));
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
  const { outline } = document;
  const touched = removed ? [removed, ...added] : added;
  const [{ name }] = touched;
  if (touched.some((each) => each.name.declares !== undefined)) {
    const kept = outline.attributes(element).filter((each) => isSpecified(each) && each.token !== removed?.token);
    checkNames(document, element, outline.withDefaults(element, [...kept, ...added]), true);
  } else if (!removed && name.prefix !== '') {
    // It takes the place of a default with its name, and can only repeat an attribute with its local name.
    const rivals = document.attributeIndex
      .namesakes(element, name.localName)
      .filter((each) => each.name.name !== name.name);
    checkNames(document, element, [...rivals, ...added], false);
  }
  apply();
  if (!touched.some((each) => changesScope(each.name))) return;
  outline.updateScope(element);
  outline.forEachInside(element, (inner) => outline.updateScope(inner));
}
