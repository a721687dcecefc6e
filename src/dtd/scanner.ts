import { LONGEST_HASHED, LongNames } from '../engine/long-names.js';
import { quote } from '../errors/errors.js';
import { isReservedTarget, NC_NAME, QUALIFIED_NAME } from '../syntax/names.js';
import type { Fail } from './entity-references.js';

const SPACE = /[ \t\n\r]+/y;
const NC_NAME_HERE = new RegExp(NC_NAME, 'uy');
const QUALIFIED_NAME_HERE = new RegExp(QUALIFIED_NAME, 'uy');

/** A cursor over markup that is all in memory: a DOCTYPE, or the text of an entity. */
export class Scanner {
  text: string;
  index = 0;
  readonly fail: Fail;
  private longNames: LongNames | undefined = undefined;

  constructor(text: string, fail: Fail) {
    this.text = text;
    this.fail = fail;
  }

  get isAtEnd(): boolean {
    return this.index >= this.text.length;
  }

  /** Moves past `wanted`, a string or a sticky pattern, and returns it; or returns `''`. */
  take(wanted: string | RegExp): string {
    const { text, index } = this;
    if (typeof wanted === 'string') {
      if (text.startsWith(wanted, index)) this.index += wanted.length;
    } else {
      wanted.lastIndex = index;
      if (wanted.test(text)) this.index = wanted.lastIndex;
    }
    return text.slice(index, this.index);
  }

  /** As `take`, but fails if `wanted` is not there. */
  need(wanted: string | RegExp, description?: string): string {
    return this.take(wanted) || this.expected(description ?? quote(wanted));
  }

  expected(description: string): never {
    // Not past a `>`, after which the text at hand depends on how a stream was cut.
    const found = this.isAtEnd ? 'the end' : quote(this.text.slice(this.index, this.index + 12).replace(/>.*/s, '>'));
    return this.fail(`Expected ${description} but found ${found}`, '', this.index);
  }

  takeSpace(): string {
    return this.take(SPACE);
  }

  needSpace(): void {
    this.need(SPACE, 'a space');
  }

  ncName(): string {
    return this.counted(this.need(NC_NAME_HERE, 'a name'));
  }

  qualifiedName(): string {
    return this.counted(this.need(QUALIFIED_NAME_HERE, 'a name'));
  }

  /** Returns the text up to `end`, and moves past both. */
  until(end: string): string {
    const { text, index } = this;
    const stop = text.indexOf(end, index);
    this.index = stop < 0 ? text.length : stop;
    this.need(end, end);
    return text.slice(index, stop);
  }

  literal(): string {
    return this.until(this.take('"') || this.need("'", 'a value in quotes'));
  }

  /** Reads a comment after its `<!--` (XML 1.0 §2.5). */
  comment(): string {
    const text = this.until('--');
    if (!this.take('>')) this.fail('A comment holds "--"', 'Put a space between the hyphens.', this.index - 2);
    return text;
  }

  /** Reads a processing instruction after its `<?` (XML 1.0 §2.6). */
  instruction(): { target: string; data: string } {
    const start = this.index;
    const target = this.ncName();
    if (isReservedTarget(target)) this.fail(`The instruction target ${quote(target)} is reserved`, '', start);
    if (this.take('?>')) return { target, data: '' };
    this.needSpace();
    return { target, data: this.until('?>') };
  }

  /** Returns a name or URI, having applied the limit on long ones to it. */
  counted(name: string): string {
    if (name.length <= LONGEST_HASHED) return name;
    this.longNames ??= new LongNames();
    const error = this.longNames.add(name);
    if (error) throw error;
    return name;
  }
}
