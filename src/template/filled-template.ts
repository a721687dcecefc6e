import type { PlainBlock } from '../writer/fast-path/plain-route.js';
import type { TemplateNode } from './parse-template.js';

/** The static parts of one call site. */
export interface TemplateShape {
  readonly nodes: readonly TemplateNode[];
  /** The same as ready bytes. Absent where only calls will do. */
  readonly plain: PlainBlock<readonly unknown[]> | undefined;
}

/** A shape and the values for its holes. */
export class FilledTemplate {
  constructor(
    readonly shape: TemplateShape,
    readonly values: readonly unknown[],
  ) {}
}
