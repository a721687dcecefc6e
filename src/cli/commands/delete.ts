import { defineCommand } from '../command.js';
import { EDIT_FLAGS, editFiles } from '../edit-files.js';
import { pathOperand } from '../path-operand.js';

/** `xmlwright delete`. */
export const deleteCommand = defineCommand({
  operands: 'PATH [files…]',
  summary: 'removes an element or an attribute, and changes nothing else.',
  flags: EDIT_FLAGS,
  async prepare(values, [text, ...files]) {
    if (text === undefined) throw new Error('delete needs a path, such as /project/scm.');
    return editFiles(files, values, await pathOperand(text, values), { command: 'delete' });
  },
});
