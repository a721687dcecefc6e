import {
  createStreamWriter,
  createStringWriter,
  type StreamWriter,
  type StringWriter,
  type Target,
  type WriterOptions,
} from '../../src/index.js';
import { DeclarationFilter } from './declaration-filter.js';

type Writer = StringWriter | StreamWriter;
type Call = (...given: unknown[]) => unknown;

/** The calls that can come before the XML declaration. */
const BEFORE_DECLARATION = /^(get|set[A-Z]|flush$|drain$|abort$|writeStartDocument$)/;
/** The calls after which a DOCTYPE can still come. */
const BEFORE_DOCTYPE = /^(get|set[A-Z]|flush$|drain$|write(StartDocument|Comment|ProcessingInstruction|Characters)$)/;

/**
 * A writer with the three habits of Xerces that no option gives: the XML declaration needs no call, the identifiers
 * are only for a document that has no DOCTYPE, and a namespace declaration that repeats an outer one is dropped.
 *
 * It is a proxy because templates take only a writer of this package, and because the interface can grow.
 */
export function createXercesWriter(target: Target | undefined, options: WriterOptions): Writer {
  const habits = new XercesHabits(target, options);
  const calls = new Map<string, Call>();
  const proxy = new Proxy(habits.writer, {
    get(_, key) {
      const member: unknown = Reflect.get(habits.writer, key);
      if (typeof member !== 'function' || typeof key !== 'string' || key === 'constructor') return member;
      if (!calls.has(key)) {
        calls.set(key, (...given) => {
          const result = habits.call(key, given);
          return result === habits.writer ? proxy : result;
        });
      }
      return calls.get(key);
    },
  });
  return proxy;
}

class XercesHabits {
  writer: Writer;
  private readonly target: Target | undefined;
  private readonly options: WriterOptions;
  private readonly declarations = new DeclarationFilter(() => this.writer);
  private isDeclared = false;
  /**
   * The options of a writer replace the identifiers of a DOCTYPE. So until it is known whether one comes, `writer` is
   * a stand-in that only checks, and its calls are kept here.
   */
  private prolog: [name: string, given: unknown[]][] | undefined;

  constructor(target: Target | undefined, options: WriterOptions) {
    this.target = target;
    this.options = options;
    if (options.doctypePublic !== undefined || options.doctypeSystem !== undefined) this.prolog = [];
    this.writer = this.create(target && this.prolog ? () => {} : target, false);
  }

  call(name: string, given: unknown[]): unknown {
    // A template that is denied its ready bytes makes the calls that they stand for.
    if (name === 'writeBlock') return false;
    if (!this.isDeclared && !BEFORE_DECLARATION.test(name)) this.call('writeStartDocument', []);
    if (this.prolog && !BEFORE_DOCTYPE.test(name)) this.replaceStandIn(this.prolog, name !== 'writeDTD');
    const kept = this.declarations.before(name, given);
    const result = kept ? this.forward(name, kept) : this.writer;
    this.declarations.after(name, given);
    if (name === 'writeStartDocument') this.isDeclared = true;
    if (result === this.writer) this.prolog?.push([name, given]);
    return result;
  }

  private forward(name: string, given: unknown[]): unknown {
    return Reflect.apply(Reflect.get(this.writer, name), this.writer, given);
  }

  private create(target: Target | undefined, withIdentifiers: boolean): Writer {
    const { doctypePublic, doctypeSystem, ...others } = this.options;
    const options = withIdentifiers ? this.options : others;
    return target ? createStreamWriter(target, options) : createStringWriter(options);
  }

  private replaceStandIn(calls: readonly [string, unknown[]][], withIdentifiers: boolean): void {
    this.writer = this.create(this.target, withIdentifiers);
    this.prolog = undefined;
    for (const [name, given] of calls) this.forward(name, given);
  }
}
