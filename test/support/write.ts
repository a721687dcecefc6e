import { expect } from 'vitest';
import { createStringWriter, XMLError } from 'xmlwright';

/** The output of `calls` on a new writer, with the document ended. */
export function write(calls, options = undefined) {
  const writer = createStringWriter(options);
  calls(writer);
  return writer.writeEndDocument().toString();
}

/** The same inside a root `r`. */
export const inRoot = (calls, options = undefined) => write((w) => calls(w.writeStartElement('r')), options);

/** The `XMLError` that `action` throws. */
export function faultOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(XMLError);
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** The code of the `XMLError` that `action` throws. */
export const codeOf = (action) => faultOf(action).code;
