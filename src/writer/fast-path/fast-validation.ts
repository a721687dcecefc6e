import type { StartTag } from '../../contracts/emitter.js';
import type { InternalCursor } from '../../contracts/internal-cursor.js';
import { type Validator, validatedTagOf } from '../../contracts/validator.js';
import type { KnownName } from '../../name-cache/known-name.js';
import { resolveInScope } from '../../namespaces/prefix-choice.js';
import type { DocumentState } from '../document-state.js';
import { listOf } from '../open-tag.js';
import { type Attribute, EMPTY_TAG, NO_TAG } from '../position.js';

/**
 * Shows the validator a call that the fast path is otherwise sure to take. If it refuses, this returns false with the
 * validator as it was, and the general path throws the error. `last` is the last of the attributes of the call.
 */
export function validates(
  state: DocumentState,
  call: 'start' | 'attributes' | 'content' | 'element' | 'end',
  name?: KnownName,
  text = '',
  last?: Attribute,
): boolean {
  const { at, namespaces, openTag } = state;
  const validator = state.validator as Validator;
  validator.begin();
  try {
    if (call !== 'attributes' && at.tag !== NO_TAG) {
      validator.startElement(openTag.resolve(), namespaces);
      if (at.tag === EMPTY_TAG) validator.endElement(namespaces);
    }
    if (call === 'start') validator.previewElement(name as KnownName);
    else if (call === 'attributes') {
      for (const it of listOf(last, at.attributes)) validator.previewAttribute(openTag.openName(it.name), it.value);
    } else if (call === 'element') {
      validator.startElement(resolveInScope(namespaces, name as KnownName, listOf(last)) as StartTag, namespaces);
    }
    if (text !== '') validator.text(text);
    if (call === 'element' || call === 'end') validator.endElement(namespaces);
  } catch {
    validator.rollback();
    return false;
  }
  validator.commit();
  return true;
}

/** As `validates`, for the start tag that a reader stands at. */
export function validatesReadTag({ validator, namespaces }: DocumentState, reader: InternalCursor): boolean {
  validator?.begin();
  try {
    validator?.startElement(validatedTagOf(reader), namespaces);
    if (reader.isEmptyElement) validator?.endElement(namespaces);
  } catch {
    validator?.rollback();
    return false;
  }
  validator?.commit();
  return true;
}
