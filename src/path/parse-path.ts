import { quote, XMLError } from '../errors/errors.js';
import { NC_NAME } from '../syntax/names.js';

/** Which names a step or a predicate takes. `undefined` stands for `*`. */
export interface NameTest {
  readonly prefix: string | undefined;
  readonly localName: string | undefined;
  /** Set where the test was given as an object, and not by a prefix. */
  readonly namespaceURI?: string;
}

/** The text that a predicate compares with, or the index of the value that `$1` and so on stand for. */
type Operand = string | number;

/** One pair of square brackets. Without `equals`, it is enough that the attribute or child is there. */
export type Predicate =
  | { readonly kind: 'position'; readonly equals: Operand }
  | { readonly kind: 'self'; readonly equals: Operand }
  | { readonly kind: 'attribute' | 'child'; readonly test: NameTest; readonly equals: Operand | undefined };

/** A step down to elements. The step `.` goes nowhere, and so has none. */
export interface PathStep {
  /** In XPath's terms, but that positions count among siblings on every axis, as they do after `//`. */
  readonly axis: 'child' | 'descendant' | 'descendant-or-self';
  readonly test: NameTest;
  readonly predicates: readonly Predicate[];
}

/** A path as the grammar has it. */
export interface ParsedPath {
  readonly text: string;
  readonly isAbsolute: boolean;
  readonly steps: readonly PathStep[];
  /** What follows a final `@`. */
  readonly attribute: NameTest | undefined;
  /** The highest number after a `$`. */
  readonly valueCount: number;
}

/** The test `*`. */
export const ANY_NAME: NameTest = { prefix: undefined, localName: undefined };

const GRAMMAR =
  "A path has names or * joined by / or //, and the predicates [2], [@a], [@a='v'], [b], [b='v'], [.='v']. For more, find, get and findAll take an XPath from xmlwright/xpath.";

const SPACE = /[ \t\r\n]*/y;
const SEPARATOR = /\/\/?/y;
const SELF = /\.(?![.\d])/y;
const POSITION = /\d+/y;
const VALUE_NUMBER = /\$[1-9]\d*/y;
const LITERAL = /'[^']*'|"[^"]*"/y;
let namePattern: RegExp | undefined;

/** The error for a path that cannot be used. `problem` goes on from the path's text. */
export function invalidPath(text: string, problem: string, advice: string, index?: number): XMLError {
  return new XMLError('invalid-path', `The path ${quote(text)} ${problem}`, advice, { index });
}

/** Reads the text of a path, or throws `invalid-path`. */
export function parsePath(text: string): ParsedPath {
  return new PathParser(text).parse();
}

class PathParser {
  private index = 0;
  private valueCount = 0;

  constructor(private readonly text: string) {}

  parse(): ParsedPath {
    const steps: PathStep[] = [];
    let attribute: NameTest | undefined;
    let separator = this.take(SEPARATOR);
    const isAbsolute = separator !== undefined;
    let descends = false;
    do {
      descends ||= separator === '//';
      if (this.takeCharacter('@')) attribute = this.nameTest();
      else if (!this.take(SELF)) {
        steps.push({ axis: descends ? 'descendant' : 'child', test: this.nameTest(), predicates: this.predicates() });
        descends = false;
      }
      separator = attribute ? undefined : this.take(SEPARATOR);
    } while (separator);
    if (this.skipSpace() < this.text.length) this.fail(attribute ? 'its end after an attribute' : '"/" or its end');
    if (descends) steps.push({ axis: 'descendant-or-self', test: ANY_NAME, predicates: [] });
    if (isAbsolute && steps.length === 0) throw invalidPath(this.text, 'names no element', 'The root is /*.');
    return { text: this.text, isAbsolute, steps, attribute, valueCount: this.valueCount };
  }

  private nameTest(): NameTest {
    namePattern ??= new RegExp(`\\*(?::${NC_NAME})?|${NC_NAME}(?::(?:\\*|${NC_NAME}))?`, 'uy');
    const name = this.take(namePattern) ?? this.fail('a name');
    if (name === '*') return ANY_NAME;
    const colon = name.indexOf(':');
    const [prefix, localName] = [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
    return { prefix: prefix === '*' ? undefined : prefix, localName: localName === '*' ? undefined : localName };
  }

  private predicates(): Predicate[] {
    const predicates: Predicate[] = [];
    while (this.takeCharacter('[')) {
      predicates.push(this.predicate());
      if (!this.takeCharacter(']')) this.fail('"]"');
    }
    return predicates;
  }

  private predicate(): Predicate {
    const position = this.take(POSITION)?.replace(/^0+/, '') ?? this.valueIndex();
    if (position === '') throw invalidPath(this.text, 'has the position 0', 'The first is [1].', this.index - 1);
    if (position !== undefined) return { kind: 'position', equals: position };
    if (this.take(SELF)) return { kind: 'self', equals: this.comparison() ?? this.fail('"="') };
    const kind = this.takeCharacter('@') ? 'attribute' : 'child';
    return { kind, test: this.nameTest(), equals: this.comparison() };
  }

  private comparison(): Operand | undefined {
    if (!this.takeCharacter('=')) return undefined;
    return this.take(LITERAL)?.slice(1, -1) ?? this.valueIndex() ?? this.fail('a text in quotes, or $1');
  }

  private valueIndex(): number | undefined {
    const token = this.take(VALUE_NUMBER);
    if (token === undefined) return undefined;
    const number = Number(token.slice(1));
    this.valueCount = Math.max(this.valueCount, number);
    return number - 1;
  }

  /** XPath allows blanks around every token (XPath 1.0 §3.7). */
  private skipSpace(): number {
    SPACE.lastIndex = this.index;
    SPACE.test(this.text);
    this.index = SPACE.lastIndex;
    return this.index;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.skipSpace();
    const token = pattern.exec(this.text)?.[0];
    this.index += token?.length ?? 0;
    return token;
  }

  private takeCharacter(character: string): boolean {
    const isThere = this.text[this.skipSpace()] === character;
    if (isThere) this.index++;
    return isThere;
  }

  private fail(expected: string): never {
    const rest = this.text.slice(this.skipSpace());
    const found = rest === '' ? 'ends' : `has ${quote(rest)}`;
    throw invalidPath(this.text, `${found} where it needs ${expected}`, GRAMMAR, this.index);
  }
}
