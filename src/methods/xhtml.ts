import type { Output } from '../output/output.js';
import { XMLError } from '../syntax/errors.js';
import type { Settings } from '../syntax/options.js';
import type { Method } from './method.js';

/** The xhtml method. */
export function createXHTMLMethod(_output: Output, _settings: Settings): Method {
  throw new XMLError('invalid-option', 'The xhtml method is not available');
}
