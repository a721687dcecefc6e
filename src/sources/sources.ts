// The documents that a compiler is given, and those that it asks for. A compiler reads nothing itself: it asks its
// caller, which may answer at once or later.
import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import { nodeOf } from '../navigator/node.js';
import type { OptionRule } from '../options/option-set.js';
import type { XMLInput } from '../reader/cursors/open-input.js';
import { asChunk } from '../reader/input/chunks.js';

/** A document of a schema: its text, bytes or element, alone or with the location from which its references start. */
export type SchemaSource = XMLInput | { readonly location: string; readonly content: XMLInput };

/** The option `resolve`. */
export type Resolver = (location: string, namespace: string) => SchemaSource | null | undefined;

/** The rule of the option `resolve`. */
export const RESOLVE_RULE: OptionRule = [undefined, (value) => typeof value === 'function', 'a function'];

/** A document, and where it is. */
export interface LocatedContent {
  readonly location: string | undefined;
  readonly content: XMLInput;
}

/** A document that another refers to. */
export interface DocumentRequest {
  /** Its location as it is written, or `''` for an import without one. */
  readonly reference: string;
  /** The location of the document that has the reference. */
  readonly base: string | undefined;
  /** `reference`, joined to `base`. */
  readonly location: string;
  /** The namespace that it should be for, or `''`. */
  readonly namespace: string;
  /** Whether its namespace can stand for it in the option `locations`. */
  readonly isImport: boolean;
}

/** Why a request has no document. */
export interface Unread {
  /** To follow "was not read, since". */
  readonly reason: string;
  readonly advice: string;
}

/** Work that stops at each document it needs, and goes on with the answer. */
export type Requests<Result> = Generator<DocumentRequest, Result, LocatedContent | Unread>;

/** For messages, the function that takes sources and the one that takes files. */
export interface Callers {
  readonly compile: string;
  readonly load: string;
}

/** The one or more sources that a user gave. */
export function givenSources(sources: unknown, callers: Callers): LocatedContent[] {
  const list: readonly unknown[] = Array.isArray(sources) ? sources : [sources];
  const origin = `${callers.compile} was given`;
  if (list.length === 0) throw new XMLError('invalid-value', `${origin} no schema`, 'Give one or more.');
  return Array.from(list, (source) => locatedContent(source, undefined, origin, callers));
}

/** Does `work`, and answers its requests through `resolve`. */
export function answerByResolver<Result>(
  work: Requests<Result>,
  resolve: Resolver | undefined,
  callers: Callers,
): Result {
  const unread: Unread = resolve
    ? { reason: 'resolve gave nothing for it', advice: 'Return its document from resolve.' }
    : { reason: 'no source has that location', advice: 'Give it as { location, content }, or by the option resolve.' };
  let progress = work.next();
  while (!progress.done) {
    const { location, namespace } = progress.value;
    const found = resolve?.(location, namespace) ?? undefined;
    progress = work.next(
      found === undefined ? unread : locatedContent(found, location || undefined, 'resolve returned', callers),
    );
  }
  return progress.value;
}

/** `source` with its own location, or else with `location`. `origin` starts the message if it is no source. */
export function locatedContent(
  source: unknown,
  location: string | undefined,
  origin: string,
  { load }: Callers,
): LocatedContent {
  const bare = asInput(source);
  const isPath = typeof bare === 'string' && /^[^<\n]*[.?](?:xsd|wsdl|sch)$/i.test(bare);
  if (bare !== undefined && !isPath) return { location, content: bare };
  if (isRecord(source) && typeof source.location === 'string') {
    const content = asInput(source.content);
    if (content !== undefined) return { location: source.location, content };
  }
  const advice = `Give the text, bytes or element of a schema, or { location, content }. For files, use ${load}.`;
  throw new XMLError('invalid-value', `${origin} ${quote(source)}`, advice);
}

function asInput(value: unknown): XMLInput | undefined {
  const kind = nodeOf(value)?.kind;
  return kind === 'element' || kind === 'document' ? (value as XMLInput) : asChunk(value);
}
