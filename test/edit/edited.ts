import { editXML } from '../../src/edit/index.js';

/** `text` after `edit`. */
export function edited(text, edit, options?) {
  const document = editXML(text, options);
  edit(document);
  return document.toString();
}

/** The code of the error that `action` throws. */
export function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? error;
  }
  return 'no error';
}
