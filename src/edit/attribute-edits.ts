import type { Value } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../syntax/errors.js';
import { isName, type Name } from '../syntax/names.js';
import { valueText } from '../writer/values.js';
import { checkNames } from './check-names.js';
import type { DocumentDraft } from './draft.js';
import { readMarkup, writeMarkup } from './new-markup.js';
import { changesScope, type ElementId, type OutlineAttribute } from './outline.js';
import { Kind, type Token } from './tokens.js';

/** An attribute that stands in a tag. */
type Specified = OutlineAttribute & { readonly token: Token };

/** Gives an attribute of `element` a value, and adds it if the tag lacks it. */
export function setAttribute(draft: DocumentDraft, element: ElementId, given: Name, value: Value): void {
  const { outline, tokens } = draft;
  const name = resolve(draft, element, given);
  const text = valueText(value);
  const attributes = outline.attributes(element);
  const old = find(draft, element, attributes, name);
  if (old?.value === text) return;
  const specified = attributes.filter(isSpecified);

  if (old && isSpecified(old)) {
    // The name stays in the file as it is, so the writer need not be able to encode it, and gets a stand-in.
    const [written] = writeAttribute(draft, element, 'a', text, old);
    const changed = specified.map((attribute) => (attribute === old ? { ...old, value: text } : attribute));
    change(draft, element, changed, changesScope(old.name) ? [old] : [], () => {
      tokens.remove(tokens.next(old.token));
      tokens.insertAfter(old.token, tokens.next(written.token));
    });
    return;
  }

  const last = specified.at(-1);
  const added = writeAttribute(draft, element, old?.name.name ?? name, text, last);
  const lastSpace = last ? spaceBefore(draft, last.token) : '';
  const space = /[\r\n]/.test(lastSpace) ? lastSpace.slice(lastSpace.search(/(\r\n|\r|\n)[ \t]*$/)) : ' ';
  change(draft, element, [...specified, ...added], added, () => {
    for (const { token } of added) {
      tokens.respell(token, space + tokens.markup(token).slice(1));
      tokens.insertAfter(tokens.previous(outline.tagEnd(element)), token, tokens.next(token));
    }
  });
}

/** Takes an attribute out of the tag of `element`, if it is there. */
export function removeAttribute(draft: DocumentDraft, element: ElementId, name: Name): void {
  const { outline, tokens } = draft;
  const specified = outline.attributes(element).filter(isSpecified);
  const old = find(draft, element, specified, resolve(draft, element, name));
  if (old === undefined) return;
  const others = specified.filter((attribute) => attribute !== old);
  change(draft, element, others, [old], () => {
    const next = tokens.next(tokens.next(old.token));
    const space = spaceBefore(draft, old.token);
    tokens.remove(old.token, tokens.next(old.token));
    if (tokens.kind(next) !== Kind.attribute || !/[\r\n]/.test(space)) return;
    // The next attribute shared a line with this one, and now starts it.
    const nextSpace = spaceBefore(draft, next);
    if (!/[\r\n]/.test(nextSpace)) tokens.respell(next, [space, tokens.part(next, nextSpace.length)]);
  });
}

/** A prefix that the option `namespaces` binds stands for its namespace, as it does in a path. */
function resolve({ outline, namespaces }: DocumentDraft, element: ElementId, name: Name): Name {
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

function find<Found extends OutlineAttribute>(
  { outline }: DocumentDraft,
  element: ElementId,
  all: Found[],
  wanted: Name,
) {
  return all.find(({ name }) =>
    typeof wanted === 'string'
      ? name.name === wanted
      : name.localName === wanted.localName && outline.attributeNamespace(element, name) === wanted.namespaceURI,
  );
}

function isSpecified(attribute: OutlineAttribute): attribute is Specified {
  return attribute.token !== undefined;
}

function spaceBefore({ tokens }: DocumentDraft, attribute: Token): string {
  return /^[ \t\r\n]*/.exec(tokens.markup(attribute))?.[0] ?? '';
}

/** The attribute as the writer has it, with the quotes of `model`, and after the declaration that it may need. */
function writeAttribute(
  draft: DocumentDraft,
  element: ElementId,
  name: Name,
  text: string,
  model?: Specified,
): Specified[] {
  const { outline, tokens, style } = draft;
  const markup = writeMarkup(draft, element, (writer) => writer.writeEmptyElement('e').writeAttribute(name, text));
  const holder = readMarkup(draft, markup, model ? tokens.markup(model.token).slice(-1) : style.quote);
  return outline.attributes(outline.elementAfter(outline.tagEnd(holder)) as ElementId).filter(isSpecified);
}

/** Calls `apply` if the tag is sound with the attributes `specified`, of which those in `touched` can affect names. */
function change(
  draft: DocumentDraft,
  element: ElementId,
  specified: OutlineAttribute[],
  touched: OutlineAttribute[],
  apply: () => void,
): void {
  const { outline } = draft;
  const declares = touched.some(({ name }) => name.declares !== undefined);
  if (declares || touched.some(({ name }) => name.prefix !== '')) {
    checkNames(draft, element, outline.withDeclarations(element, specified), declares);
  }
  apply();
  if (!touched.some(({ name }) => changesScope(name))) return;
  outline.updateScope(element);
  outline.forEachInside(element, (inner) => outline.updateScope(inner));
}
