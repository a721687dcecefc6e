import type { XMLStreamWriter } from '../../src/index.js';
import { writeInstruction } from './prolog.js';

/** A document without its mark, and with the line ends of its version as line feeds (XML 1.1 §2.11). */
export function normalizeSource(text: string): string {
  const isVersion11 = /^\ufeff?<\?xml\s+version\s*=\s*["']1\.1/.test(text);
  return text.replace(/^\ufeff/, '').replace(isVersion11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g, '\n');
}

/** Writes an instruction from its source, `<?target data?>`. */
export function writeInstructionSource(markup: string, writer: XMLStreamWriter): void {
  const [, target, data] = /^<\?([^ \t\n]*)[ \t\n]*(.*)\?>$/s.exec(markup) as RegExpExecArray;
  writeInstruction(target, data, writer);
}
