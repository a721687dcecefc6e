import { quote, XMLError } from '../errors/errors.js';
import { attributesNamed } from '../path/node-tests.js';
import type { CompiledPath } from '../path/path.js';
import { notFound, searchDocument } from '../path/search.js';
import { openDraft } from './edit-xml.js';
import type { EditOptions } from './editable.js';
import { Handles } from './element-handle.js';
import { ElementView } from './element-view.js';
import { Trait } from './outline.js';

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
  const draft = openDraft(input, options);
  const root = new ElementView(draft, draft.root);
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
    throw draft.located(new XMLError('invalid-content', problem, 'Narrow it, or add --all.'), matches[1].id);
  }

  const handles = new Handles(draft);
  for (const { id, attribute } of matches) {
    // A match inside an earlier one has gone with that one's content.
    if (draft.outline.has(id, Trait.removed)) continue;
    if (attribute === undefined) handles.of(id).setText(value);
    else handles.of(id).setAttribute(attribute, value);
  }
  return draft.original.toBytes(draft.pieces());
}
