import type { ParsedName } from '../../contracts/internal-cursor.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isName, type Name } from '../../syntax/names.js';
import { XML_SPACE } from '../../syntax/xml-space.js';
import type { EditedDocument } from '../edited-document.js';
import type { ElementId } from '../outline/outline.js';
import { noName, setAttribute, withFreePrefix } from './attributes.js';
import { checkNames } from './check-names.js';
import { prepareDeclarations } from './declarations.js';
import { readMarkup, writeMarkup } from './new-markup.js';

/** Gives `element` another name. Every other name keeps its namespace. */
export function rename(document: EditedDocument, element: ElementId, given: Name): void {
  const { outline, tokens } = document;
  if (!isName(given)) throw noName('An element', given);
  const old = outline.name(element);
  if (given === old.name) return;
  const wanted = typeof given === 'string' ? given : withFreePrefix(document, element, given);
  const markup = writeMarkup(document, element, (writer) => writer.writeEmptyElement(wanted));
  const [written] = outline.elements(readMarkup(document, markup, '"'));
  const name = outline.name(written);
  const [declaration] = outline.specified(written);
  if (name.name !== old.name) checkDefaults(document, element, name);

  if (declaration) {
    const scope = outline.scope(element);
    const inside = (prefix: string): string | null =>
      prefix === declaration.name.declares ? declaration.value || null : scope.getNamespaceURI(prefix);
    // Any other prefix that the writer declares is one that nothing has.
    const children = declaration.name.declares === '' ? outline.elements(element) : [];
    const declareInChildren = children.map((child) => prepareDeclarations(document, child, inside));
    setAttribute(document, element, declaration.name.name, declaration.value);
    for (const declare of declareInChildren) declare();
  }
  if (name.name === old.name) return;
  const end = outline.end(element);
  tokens.respell(outline.start(element), `<${name.name}`);
  if (tokens.markup(end) !== '') tokens.respell(end, `</${name.name}${tokens.markup(end).slice(2 + old.name.length)}`);
  outline.setName(element, name);
  document.attributeRecords.delete(element);
  if ([old, name].some((each) => outline.declaredFor(each.name)?.has(XML_SPACE))) outline.updateScopes(element);
}

/** The defaults that the DOCTYPE gives an element go by its name. */
function checkDefaults(document: EditedDocument, element: ElementId, name: ParsedName): void {
  const { outline } = document;
  if (!outline.hasDeclaredAttributes) return;
  const specified = outline.specified(element);
  const [before, after] = [outline.name(element), name].map((each) => outline.withDefaults(element, specified, each));
  const [declaredBefore, declaredAfter] = [before, after].map((all) =>
    JSON.stringify(all.flatMap(({ name, value }) => (name.declares === undefined ? [] : [name.declares, value]))),
  );
  if (declaredBefore !== declaredAfter) {
    const problem = `The DOCTYPE declares other namespaces for ${quote(name.name)} than for the present name`;
    throw new XMLError('invalid-state', problem, 'Use replaceWith, or write the declarations into the tag.');
  }
  const attributes = after.filter((each) => each.name.declares === undefined);
  checkNames(document, element, attributes, false);
}
