import { quote, XMLError } from '../errors/errors.js';
import { attributesNamed } from '../path/node-tests.js';
import type { CompiledPath } from '../path/path.js';
import { notFound, searchDocument } from '../path/search.js';
import { openDocument } from './edit-xml.js';
import type { EditOptions } from './editable.js';
import { Handles } from './handles/element-handle.js';
import { ElementView } from './handles/element-view.js';
import { Trait } from './outline/outline.js';

/** What the command `set` is asked to do. */
export interface Assignment {
  /** It may end in an attribute. */
  readonly path: CompiledPath;
  readonly value: string;
  /** Whether there may be more than one match. */
  readonly all: boolean;
}

/** `input` with the value as the text of each element that the path matches, or the value of each attribute. */
export function setMatches(input: Uint8Array, options: EditOptions, { path, value, all }: Assignment): Uint8Array {
  const document = openDocument(input, options);
  const root = new ElementView(document, document.root);
  const { attribute: test, namespaces } = path;
  const elements = searchDocument(root, path);
  const matches = elements.flatMap((element): { id: number; attribute?: string }[] => {
    const { id } = element;
    return test ? attributesNamed(element, test, namespaces).map(({ name }) => ({ id, attribute: name })) : [{ id }];
  });
  if (matches.length === 0) {
    const { problem, advice } = notFound(path, root);
    if (elements.length > 0) throw new XMLError('not-found', problem, 'The attribute is missing, and set adds none.');
    // The other advice is for a program.
    throw new XMLError('not-found', problem, advice.startsWith('There is') ? advice : '');
  }
  if (matches.length > 1 && !all) {
    const problem = `The path ${quote(path.text)} has ${matches.length} matches, of which this is the second`;
    throw document.located(new XMLError('invalid-content', problem, 'Narrow it, or add --all.'), matches[1].id);
  }

  const handles = new Handles(document);
  for (const { id, attribute } of matches) {
    // A match inside an earlier one has gone with that one's content.
    if (document.outline.has(id, Trait.removed)) continue;
    if (attribute === undefined) handles.of(id).setText(value);
    else handles.of(id).setAttribute(attribute, value);
  }
  return document.original.toBytes(document.pieces());
}
