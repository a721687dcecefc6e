import type { Encoded, PlainLayout, PlainMarkup } from '../contracts/backend.js';
import type { FullEmitter } from '../contracts/emitter.js';
import { type Indenter, MOST_MARGINS_KEPT } from './indenter.js';

/** The line breaks of an indenter, as ready bytes for the plain route. */
export class EncodedLayout implements PlainLayout {
  private readonly breaks: Encoded[] = [];

  /** `emitter` is the one behind the indenter. */
  constructor(
    private readonly indenter: Indenter,
    private readonly emitter: FullEmitter,
    private readonly markup: PlainMarkup,
  ) {}

  get settledDepth(): number {
    return this.indenter.settledDepth;
  }

  breakLine(depth: number): void {
    this.markup.put(this.breaks[depth] ?? this.encode(depth));
  }

  private encode(depth: number): Encoded {
    const { position } = this.markup;
    this.emitter.lineBreak(this.indenter.marginAt(depth));
    const encoded = this.markup.takeBack(position);
    if (depth < MOST_MARGINS_KEPT) this.breaks[depth] = encoded;
    return encoded;
  }
}
