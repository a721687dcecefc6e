import { readReference } from '../../dtd/entity-references.js';
import { isBlank } from '../../syntax/characters.js';
import { normalizeLineEnds } from '../../syntax/line-ends.js';
import type { Original, Piece, Span } from './original.js';
import { IntegerTable, SparseTable } from './tables.js';

/** A token, by its number. */
export type Token = number;

/** The tokens from a first to a last. */
export type Stretch = readonly [first: Token, last: Token];

/** The kinds of token. Each comment shows how one is written. */
export const Kind = {
  /** `<name` */
  start: 0,
  /** ` name="`, with all the whitespace before it. */
  attribute: 1,
  /** `value"` */
  value: 2,
  /** `>` or `/>`, with the whitespace before it. */
  tagEnd: 3,
  /** `</name>`, or nothing after `/>`. */
  end: 4,
  text: 5,
  cdata: 6,
  comment: 7,
  instruction: 8,
  /** `&name;`, where the text of the entity is not known. */
  reference: 9,
  /** The XML declaration or the DOCTYPE. */
  prolog: 10,
} as const;

/** A kind of token. */
export type Kind = (typeof Kind)[keyof typeof Kind];

/** What can be true of a token that is no part of a tag. */
export const Flag = {
  /** It starts or ends in the text of an entity. */
  fromEntity: 1,
  /** An edit has taken it out of its element. */
  dropped: 2,
} as const;

const KIND_BITS = 4;
const OFFSET = 0;
const KIND_AND_OWNER = 1;

/**
 * A document as a linked list of tokens, which laid end to end are its text. A token of the original costs two
 * integers: it ends where the next one starts, and its value follows from its text. Only what departs from that is
 * stored besides. Of the tokens that come from an entity, the last stands for the reference, and the others are empty.
 */
export class Tokens {
  private readonly table = new IntegerTable(2);
  private readonly nexts = new SparseTable<Token>();
  private readonly previouses = new SparseTable<Token>();
  private readonly respelled = new SparseTable<Piece | Piece[]>();
  private readonly values = new SparseTable<string>();
  private readonly flags = new SparseTable<number>();
  /** For text that was split, the token that has the text after it. */
  private readonly rests = new SparseTable<Token>();

  constructor(private readonly original: Original) {}

  /** The number of tokens so far, which the next one will have. */
  get count(): number {
    return this.table.length;
  }

  /** Adds the token that starts at `offset`, and follows the last one added. */
  add(kind: Kind, owner: number, offset: number): Token {
    const token = this.table.addRow();
    this.table.set(token, OFFSET, offset);
    this.table.set(token, KIND_AND_OWNER, (owner << KIND_BITS) | kind);
    return token;
  }

  /** Makes a token for character data, which is then to be linked in. */
  create(kind: Kind, markup: Piece, value?: string): Token {
    const token = this.add(kind, 0, 0);
    this.respell(token, markup);
    if (value !== undefined) this.setValue(token, value);
    return token;
  }

  kind(token: Token): Kind {
    return (this.table.get(token, KIND_AND_OWNER) & ((1 << KIND_BITS) - 1)) as Kind;
  }

  /** The element of a start, tag end or end; the name of an attribute or instruction. */
  owner(token: Token): number {
    return this.table.get(token, KIND_AND_OWNER) >>> KIND_BITS;
  }

  has(token: Token, flag: number): boolean {
    return ((this.flags.get(token) ?? 0) & flag) !== 0;
  }

  mark(token: Token, flag: number): void {
    this.flags.set(token, (this.flags.get(token) ?? 0) | flag);
  }

  /** Where the token stood in the text that it was read from. */
  span(token: Token): Span {
    return { start: this.table.get(token, OFFSET), end: this.table.get(token + 1, OFFSET) };
  }

  next(token: Token): Token {
    return this.nexts.get(token) ?? token + 1;
  }

  previous(token: Token): Token {
    return this.previouses.get(token) ?? token - 1;
  }

  /** The token as it is written. */
  markup(token: Token): string {
    const spelling = this.spelling(token);
    if (typeof spelling === 'string') return spelling;
    return Array.isArray(spelling) ? this.original.toText(spelling) : this.original.slice(spelling.start, spelling.end);
  }

  /** What the reader makes of a value, text, CDATA, comment or instruction; the name in a reference. */
  value(token: Token): string {
    const value = this.values.get(token);
    if (value !== undefined) return value;
    const markup = this.markup(token);
    if (this.kind(token) === Kind.value) return markup.slice(0, -1);
    const { version } = this.original;
    // The reader has checked these references, so none needs a repair.
    const resolve = (reference: string): string => readReference(reference, 0, version, () => {}).text ?? '';
    return normalizeLineEnds(markup, version).replace(/&[^;]*;/g, resolve);
  }

  /** Whether character data has no text. */
  isEmpty(token: Token): boolean {
    const value = this.values.get(token);
    if (value !== undefined) return value === '';
    const spelling = this.spelling(token);
    return typeof spelling === 'object' && !Array.isArray(spelling) ? spelling.start === spelling.end : spelling === '';
  }

  /** Whether a token is whitespace as it stands in the file, without any reference. */
  isWhitespace(token: Token): boolean {
    return this.kind(token) === Kind.text && !this.has(token, Flag.fromEntity) && isBlank(this.markup(token));
  }

  setWhitespace(token: Token, whitespace: string): void {
    this.rewrite(token, Kind.text, whitespace, normalizeLineEnds(whitespace, this.original.version));
  }

  setValue(token: Token, value: string): void {
    this.values.set(token, value);
  }

  respell(token: Token, spelling: Piece | Piece[]): void {
    this.respelled.set(token, spelling);
  }

  /** Gives a token other content, and if it is character data another kind of that. */
  rewrite(token: Token, kind: Kind, markup: string, value: string): void {
    this.table.set(token, KIND_AND_OWNER, (this.owner(token) << KIND_BITS) | kind);
    this.respell(token, markup);
    this.setValue(token, value);
  }

  /** A part of a token's markup. If the token is the original's, so is the part, and its bytes will be copied. */
  part(token: Token, from: number, to = this.markup(token).length): Piece {
    const spelling = this.spelling(token);
    if (typeof spelling === 'string' || Array.isArray(spelling)) return this.markup(token).slice(from, to);
    return { start: spelling.start + from, end: spelling.start + to };
  }

  /** The same for all from an index on, also of a token that has several pieces of which the first reaches that far. */
  piecesFrom(token: Token, from: number): Piece[] {
    const [head, ...tail] = [this.spelling(token)].flat();
    const length = typeof head === 'string' ? head.length : head.end - head.start;
    if (from > length) return [this.part(token, from)];
    return [typeof head === 'string' ? head.slice(from) : { start: head.start + from, end: head.end }, ...tail];
  }

  /** Links a new token of whitespace in before `token`, unless that is empty. */
  putBefore(token: Token, whitespace: string): void {
    if (whitespace !== '') this.insertAfter(this.previous(token), this.create(Kind.text, whitespace));
  }

  /** Takes a node of one token out of the document for good. */
  drop(token: Token): void {
    this.mark(token, Flag.dropped);
    this.remove(token);
  }

  /** Links the tokens from `first` to `last` in after `previous`. */
  insertAfter(previous: Token, first: Token, last = first): void {
    this.link(last, this.next(previous));
    this.link(previous, first);
  }

  /** Takes the tokens from `first` to `last` out of the list. They stay linked to each other. */
  remove(first: Token, last = first): void {
    this.link(this.previous(first), this.next(last));
  }

  /** Cuts text in two, of which one side must be literal whitespace. Returns the token that ends at `index`. */
  split(token: Token, index: number): Token {
    const markup = this.markup(token);
    if (index === 0) return this.previous(token);
    const value = this.values.get(token);
    // The value can go on past the markup, with the first text of an entity.
    if (index === markup.length && (value === undefined || !isBlank(markup))) return token;
    const rest = this.continueIn(token, this.part(token, index));
    if (value !== undefined) {
      const head = markup.slice(0, index);
      const cut = isBlank(head)
        ? normalizeLineEnds(head, this.original.version).length
        : -normalizeLineEnds(markup.slice(index), this.original.version).length;
      this.setValue(token, value.slice(0, cut));
      this.setValue(rest, value.slice(cut));
    }
    this.respell(token, this.part(token, 0, index));
    return token;
  }

  /** Links a token in after `token`, for the `markup` that the caller then cuts from its end. */
  continueIn(token: Token, markup: Piece): Token {
    const rest = this.create(Kind.text, markup);
    const later = this.rests.get(token);
    if (later !== undefined) this.rests.set(rest, later);
    this.rests.set(token, rest);
    if (this.has(token, Flag.fromEntity)) this.mark(rest, Flag.fromEntity);
    this.insertAfter(token, rest);
    return rest;
  }

  /** `token`, and the tokens that have been cut from it since there were `count` of them. */
  withRests(token: Token, count: number): Token[] {
    const all = [token];
    for (let rest = this.rests.get(token); rest !== undefined && rest >= count; rest = this.rests.get(rest)) {
      all.push(rest);
    }
    return all;
  }

  /** The markup from `first` to `last`, with the spans that touch joined into one. */
  pieces(first: Token, last: Token): Piece[] {
    const pieces: (string | { start: number; end: number })[] = [];
    const add = (piece: Piece): void => {
      const before = pieces[pieces.length - 1];
      if (typeof piece === 'string') {
        if (typeof before === 'string') pieces[pieces.length - 1] = before + piece;
        else pieces.push(piece);
      } else if (typeof before === 'object' && before.end === piece.start) before.end = piece.end;
      else pieces.push({ ...piece });
    };
    for (let token = first; ; token = this.next(token)) {
      const spelling = this.respelled.get(token);
      if (Array.isArray(spelling)) spelling.forEach(add);
      else if (spelling !== undefined) add(spelling);
      else {
        const { start } = this.span(token);
        while (token !== last && this.next(token) === token + 1 && this.respelled.get(token + 1) === undefined) token++;
        add({ start, end: this.span(token).end });
      }
      if (token === last) return pieces;
    }
  }

  private spelling(token: Token): Piece | Piece[] {
    return this.respelled.get(token) ?? this.span(token);
  }

  /** Makes `next` follow `previous`. The caller mends the ends that this leaves loose. */
  link(previous: Token, next: Token): void {
    this.nexts.set(previous, next);
    this.previouses.set(next, previous);
  }
}
