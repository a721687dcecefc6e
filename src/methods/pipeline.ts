import type { Doctype, EmitterChecks, FullEmitter } from '../contracts/emitter.js';
import { type MethodTraits, traitsOf } from '../contracts/methods.js';
import type { Charset } from '../encoding/charset.js';
import type { OutputMethod, Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { EventQueue } from '../wrappers/event-queue.js';
import { Indenter } from '../wrappers/indenter.js';
import type { IndenterMark } from '../wrappers/indenter-state.js';
import { ByteTape, EventTape } from '../wrappers/tapes.js';
import { traceEmitter } from '../wrappers/trace.js';
import { AutoMethod } from './auto.js';
import { createCanonicalMethod } from './canonical.js';
import type { CanonicalTags } from './canonical-tags.js';
import { createCustomMethod } from './custom.js';
import type { FastMarkup } from './fast-markup.js';
import { createHTMLMethod } from './html/html.js';
import type { Method, MethodChanges } from './method.js';
import { createTextMethod } from './text.js';
import { createXMLMethod } from './xml.js';

/** All that `Pipeline.restore` needs. */
export interface PipelineMark {
  readonly position: number;
  readonly charset: Charset;
  readonly indenter: IndenterMark | undefined;
  readonly memory: unknown;
}

/**
 * All that follows the writer: a method, the wrappers that the options ask for, and the output.
 *
 * The events of a call can be taken back until the call is over. Those of the xml method and the canonical ones are
 * written at once, since little but their bytes needs taking back. For any other method, and for a trace, they wait in a queue until `release`.
 */
export class Pipeline {
  readonly emitter: FullEmitter;
  readonly checks: EmitterChecks;
  /** Absent where every event must go through `emitter`. */
  readonly fast: FastMarkup | undefined;
  readonly canonicalTags: CanonicalTags | undefined;
  readonly changes: MethodChanges | undefined;
  /** The indenter that works on the bytes of the output, if there is one. */
  indenter: Indenter | undefined = undefined;
  /** What was thrown during an event. It cannot be taken back, so the writer has failed for good. */
  failure: { readonly error: unknown } | undefined = undefined;
  private eventTapes: EventTape[] | undefined = undefined;
  private readonly method: Method;
  private readonly queue: EventQueue | undefined;
  private readonly target: FullEmitter;

  /** `own` is a user's emitter, which takes the place of the method and writes nothing to `output`. */
  constructor(
    private readonly settings: Settings,
    readonly output: Output,
    own?: Method,
  ) {
    const { trace } = settings;
    const method = this.indented(own ?? this.create(settings.method));
    this.method = method;
    this.checks = method.checks;
    this.canonicalTags = method.canonicalTags;
    this.changes = method.changes;
    this.fast = trace ? undefined : method.fast;
    this.target = trace ? traceEmitter(method.emitter, trace, output) : method.emitter;
    this.queue = this.fast && !this.fast.rules ? undefined : new EventQueue();
    this.emitter = this.queue ?? this.target;
  }

  get traits(): MethodTraits {
    return this.method.traits;
  }

  /** Whether events are written at once. */
  get isDirect(): boolean {
    return this.queue === undefined;
  }

  /** The events that wait in the look-ahead of an indenter, if any do. */
  get held(): EventQueue | undefined {
    return this.eventTapes?.find(({ emitter }) => emitter.end > emitter.start)?.emitter;
  }

  /** Runs the check of a DOCTYPE, and returns the context from there on. */
  checkDoctype(context: unknown, doctype: Doctype): unknown {
    this.checks.doctype?.(context, doctype);
    return this.method.contextAfterDoctype?.(context, doctype) ?? context;
  }

  save(): PipelineMark {
    const { queue, output } = this;
    if (queue) return { position: queue.end, charset: output.charset, indenter: undefined, memory: undefined };
    const memory = this.method.memory?.value;
    return { position: output.buffer.position, charset: output.charset, indenter: this.indenter?.save(), memory };
  }

  restore({ position, charset, indenter, memory }: PipelineMark): void {
    if (this.queue) this.queue.truncate(position);
    else this.output.rewind(position);
    this.output.charset = charset;
    if (indenter) this.indenter?.restore(indenter);
    if (memory) Object.assign(this.method.memory as object, { value: memory });
  }

  /** Gives the method the events that wait for the end of their call. */
  release(): void {
    try {
      this.queue?.release(this.target);
    } catch (error) {
      this.failure ??= { error };
      throw error;
    }
  }

  private create(name: Settings['method']): Method {
    const { output, settings } = this;
    const traits = traitsOf(name);
    switch (traits.serializer) {
      case 'xml':
        return createXMLMethod(output, settings);
      case 'html':
      case 'xhtml':
        return createHTMLMethod(output, settings, traits.serializer);
      case 'text':
        return createTextMethod(output, settings);
      case 'canonical':
        return createCanonicalMethod(output, settings, traits);
      case 'auto':
        return new AutoMethod((candidate) => this.indented(this.create(candidate)), settings);
      case 'own':
        return createCustomMethod(output, settings, name as OutputMethod);
    }
  }

  private indented(method: Method): Method {
    const { settings, output } = this;
    const { emitter, checks, traits, layout, fast, changes } = method;
    if (settings.indent === undefined || !layout) return method;
    // The bytes of other methods depend on the line breaks before them, and so do those of a wrapped tag.
    if (fast && !fast.rules && settings.lineWidth === undefined) {
      this.indenter = output.lookAhead = new Indenter(new ByteTape(emitter, output, settings), layout, settings);
      return { emitter: this.indenter, checks, traits, layout, fast };
    }
    const tape = new EventTape(emitter, settings);
    this.eventTapes = [...(this.eventTapes ?? []), tape];
    return { emitter: new Indenter(tape, layout, settings), checks, traits, changes };
  }
}
