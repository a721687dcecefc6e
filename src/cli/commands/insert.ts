import type { EditPlace } from '../../edit/index.js';
import { XMLError, type XMLTemplate, xml } from '../../index.js';
import { defineCommand, type Flags } from '../command.js';
import { EDIT_FLAGS, editFiles } from '../edit-files.js';
import { pathOperand } from '../path-operand.js';

const PLACES: readonly EditPlace[] = ['append', 'prepend', 'before', 'after'];

const flags = {
  where: { value: 'W', help: 'append (the default), prepend, before or after' },
  ...EDIT_FLAGS,
} as const satisfies Flags;

/** `xmlwright insert`. */
export const insert = defineCommand({
  operands: 'PATH MARKUP [files…]',
  summary: 'adds markup in or beside an element, in the style of the file.',
  flags,
  async prepare(values, operands) {
    if (operands.length < 2) throw new Error('insert needs a path and markup.');
    const [text, markup, ...files] = operands;
    const where = PLACES.find((place) => place === (values.where ?? 'append'));
    if (where === undefined) throw new Error(`--where takes one of ${PLACES.join(', ')}, not "${values.where}".`);
    const path = await pathOperand(text, values);
    if ('attribute' in path && path.attribute) {
      throw new Error('insert needs the path of an element. To add an attribute, use set --create.');
    }
    return editFiles(files, values, path, { command: 'insert', where, content: templateOf(markup) });
  },
});

function templateOf(markup: string): XMLTemplate {
  try {
    return xml.fromMarkup(markup);
  } catch (error) {
    throw error instanceof XMLError ? new Error(`MARKUP cannot be inserted: ${error.message}`) : error;
  }
}
