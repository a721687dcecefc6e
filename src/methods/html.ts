import type { Output } from '../output/output.js';
import { XMLError } from '../syntax/errors.js';
import type { Settings } from '../syntax/options.js';
import type { Method } from './method.js';

/** The html method. */
export function createHTMLMethod(_output: Output, _settings: Settings): Method {
  throw new XMLError('invalid-option', 'The html method is not available');
}
