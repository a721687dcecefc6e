import { XMLError } from '../../src/index.js';
import type { SAXHandler } from './handlers.js';

/** Every method of a handler is optional, so without this check a wrong argument would swallow the document. */
export function checkHandler(handler: SAXHandler): SAXHandler {
  if (typeof handler !== 'object' || handler === null) {
    throw new XMLError(
      'invalid-value',
      'A SAX handler is missing',
      'Pass an object with methods such as startElement.',
    );
  }
  if ('writeStartElement' in handler) {
    throw new XMLError('invalid-value', 'A writer is not a SAX handler', 'Pass new SAX2XMLStreamWriter(writer).');
  }
  return handler;
}

/** The value of an option that is `false` by default. */
export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === 'boolean') return value;
  throw new XMLError('invalid-option', `The option ${name} cannot be ${String(value)}`, 'Give true or false.');
}
