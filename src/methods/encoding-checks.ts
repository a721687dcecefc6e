import type { Doctype, EmitterChecks, StartTag } from '../contracts/emitter.js';
import type { Charset } from '../encoding/charset.js';
import { describeCodePoint, XMLError } from '../errors/errors.js';
import type { Output } from '../output/output.js';
import { canEncode } from './dialect.js';

/** Throws `unencodable` unless `charset` has all of `text`, which stands in `place` where no reference can. */
export function checkEncodable(text: string, charset: Charset, place: string): void {
  const index = indexOfUnencodable(text, charset);
  if (index < 0) return;
  throw new XMLError(
    'unencodable',
    `${charset.name} has no ${describeCodePoint(text.codePointAt(index) as number)}, and no reference can stand in ${place}`,
    charset.isUnicode ? 'Remove this half of a surrogate pair.' : 'Leave it out, or write UTF-8.',
    { index },
  );
}

/** The index of the first character that `charset` lacks, or -1. */
export function indexOfUnencodable(text: string, charset: Charset): number {
  if (charset.isUnicode) return /[\ud800-\udfff]/.test(text) ? text.search(/\p{Surrogate}/u) : -1;
  for (let index = 0; index < text.length; index++) {
    const codePoint = text.codePointAt(index) as number;
    if (!canEncode(charset, codePoint)) return index;
    if (codePoint > 0xffff) index++;
  }
  return -1;
}

/** Refuses what the encoding lacks in the places of markup where no reference can stand. Passes contexts through. */
export class EncodingChecks implements EmitterChecks {
  constructor(private readonly output: Output) {}

  doctype(_context: unknown, { name, publicId = '', systemId = '', internalSubset = '' }: Doctype): void {
    for (const part of [name, publicId, systemId, internalSubset]) this.check(part, 'a DOCTYPE');
  }

  element(context: unknown, name: string): unknown {
    this.check(name, 'a name');
    return context;
  }

  attribute(_context: unknown, name: string): undefined {
    this.check(name, 'a name');
  }

  /** A prefix that the writer chose is seen only here. It is always declared, or was on an outer tag. */
  enter(context: unknown, tag: StartTag): unknown {
    if (this.output.charset.isUnicode) return context;
    this.check(tag.name, 'a name');
    for (const { name } of tag.attributes) this.check(name, 'a name');
    return context;
  }

  comment(context: unknown, text: string): unknown {
    this.check(text, 'a comment');
    return context;
  }

  processingInstruction(context: unknown, target: string, data: string): unknown {
    this.check(target, 'an instruction');
    this.check(data, 'an instruction');
    return context;
  }

  entityReference(context: unknown, name: string): unknown {
    this.check(name, 'a name');
    return context;
  }

  raw(context: unknown, markup: string): unknown {
    checkEncodable(markup, this.output.charset, 'raw markup');
    return context;
  }

  /** For text that the writer has checked, which every Unicode charset has. */
  private check(text: string, place: string): void {
    const { charset } = this.output;
    if (!charset.isUnicode) checkEncodable(text, charset, place);
  }
}
