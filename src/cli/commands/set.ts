import { QUALIFIED_NAME } from '../../syntax/names.js';
import { defineCommand, type Flags } from '../command.js';
import { EDIT_FLAGS, editFiles } from '../edit-files.js';
import { pathOperand } from '../path-operand.js';

const flags = {
  create: { help: 'add the attribute at the end of PATH where it is missing' },
  ...EDIT_FLAGS,
} as const satisfies Flags;

/** `xmlwright set`. */
export const set = defineCommand({
  operands: 'PATH VALUE [files…]',
  summary: 'changes the text of an element or the value of an attribute, and nothing else.',
  flags,
  async prepare(values, operands) {
    if (operands.length < 2) throw new Error('set needs a path and a value.');
    const [text, value, ...files] = operands;
    const path = await pathOperand(text, values);
    if (!values.create) return editFiles(files, values, path, { command: 'set', value });
    const [stepsBefore, attribute] = splitAtAttribute(text);
    const owners = values.xpath ? { ...(await pathOperand(`${stepsBefore}self::*`, values)), text } : path;
    return editFiles(files, values, owners, { command: 'set', value, attribute });
  },
});

/** What comes before the last step of a path, and the name of the attribute that this step is. */
function splitAtAttribute(text: string): [stepsBefore: string, name: string] {
  const [, stepsBefore = '', name] =
    new RegExp(`^(.*/)?\\s*(?:@|attribute::)\\s*(${QUALIFIED_NAME})\\s*$`, 'su').exec(text) ?? [];
  if (name === undefined || hasOperator(stepsBefore)) {
    throw new Error(
      '--create needs one path that ends in the name of an attribute, such as item/@id. To add an element, use insert.',
    );
  }
  return [stepsBefore, name];
}

/** Whether an XPath joins several paths outside its brackets, so that its last step is not that of them all. */
function hasOperator(steps: string): boolean {
  let outside = '';
  let depth = 0;
  for (const character of steps.replace(/'[^']*'|"[^"]*"/g, '')) {
    if ('[('.includes(character)) depth++;
    if (depth === 0) outside += character;
    if ('])'.includes(character)) depth--;
  }
  return /[|,]|\s(union|intersect|except|return|else)\s/.test(outside);
}
