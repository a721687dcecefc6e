import { XMLError } from 'xmlwright';
import { compileXPath } from 'xmlwright/xpath';

/** The string values of a result with `|` between them, or the standard's code of the error. */
export function outcome(text, options, context?, variables?) {
  try {
    return compileXPath(text, options).strings(context, variables).join('|');
  } catch (error) {
    if (error instanceof XMLError && error.xpathCode) return error.xpathCode;
    throw error;
  }
}

/** The rows of a table in which each line is an expression, ` → `, and its outcome. */
export const rows = (strings) =>
  strings.raw[0]
    .trim()
    .split('\n')
    .map((line) => line.split(' →').map((cell) => cell.trim()));
