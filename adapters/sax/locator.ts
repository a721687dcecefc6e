import type { SourceDeclaration } from '../shared/prolog.js';
import type { Locator } from './handlers.js';

/** A locator for a source without identifiers. It looks at `place` and `declaration` each time that it is asked. */
export function createLocator(place: () => { line: number; column: number }, declaration: SourceDeclaration): Locator {
  return {
    getLineNumber: () => place().line,
    getColumnNumber: () => place().column,
    getPublicId: () => null,
    getSystemId: () => null,
    getXMLVersion: () => declaration.version ?? '1.0',
    getEncoding: () => declaration.encoding ?? null,
    getStandalone: () => declaration.standalone,
  };
}
