import type { Backend, Destination, MethodTraits, PlainLayout, PlainMarkup } from '../contracts/backend.js';
import type { EmitterChecks, FullEmitter } from '../contracts/emitter.js';
import type { EventQueue } from '../contracts/event-queue.js';
import type { Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { guardEmitter } from '../wrappers/forwarding.js';
import { Indenter } from '../wrappers/indenter.js';
import { EncodedLayout } from '../wrappers/plain-layout.js';
import { traceEmitter } from '../wrappers/trace.js';
import { AutoMethod } from './auto.js';
import { createCanonicalMethod } from './canonical.js';
import { createCustomMethod } from './custom.js';
import { createHTMLMethod } from './html/html.js';
import { createXHTMLMethod } from './html/xhtml.js';
import { indentUnit } from './markup.js';
import { type Method, XML_LAYOUT } from './method.js';
import { createTextMethod } from './text.js';
import { createXMLMethod } from './xml.js';

/** A method with the wrappers that the options ask for, and no others. */
export class Pipeline implements Backend {
  readonly emitter: FullEmitter;
  readonly checks: EmitterChecks;
  readonly plain: PlainMarkup | undefined;
  readonly layout: PlainLayout | undefined;
  readonly destination: Destination;
  failure: { readonly error: unknown } | undefined = undefined;
  private readonly method: Method;
  private readonly indenters: Indenter[] = [];

  /** `own` is a user's emitter, which takes the place of the method and writes nothing to `output`. */
  constructor(
    private readonly settings: Settings,
    private readonly output: Output,
    own?: Method,
  ) {
    const { method: name, trace } = settings;
    this.destination = output;
    this.method = this.indented(own ?? this.create(name));
    this.checks = this.method.checks;
    this.plain = trace ? undefined : this.method.plain;
    this.layout = this.method.plainLayout;
    const emitter = trace ? traceEmitter(this.method.emitter, trace, output) : this.method.emitter;
    const runsUserCode = own || trace || typeof name === 'function';
    this.emitter = runsUserCode
      ? guardEmitter(emitter, (error) => {
          this.failure ??= { error };
        })
      : emitter;
  }

  get traits(): MethodTraits {
    return this.method.traits;
  }

  /** The events that wait in the indenter's look-ahead, if any do. */
  get held(): EventQueue | undefined {
    return this.indenters.find(({ queue }) => queue.end > queue.start)?.queue;
  }

  private create(name: Settings['method']): Method {
    const { output, settings } = this;
    switch (name) {
      case 'xml':
        return createXMLMethod(output, settings);
      case 'html':
        return createHTMLMethod(output, settings);
      case 'xhtml':
        return createXHTMLMethod(output, settings);
      case 'text':
        return createTextMethod(output, settings);
      case 'auto':
        return new AutoMethod((candidate) => this.indented(this.create(candidate)), settings);
      default:
        return typeof name === 'function'
          ? createCustomMethod(output, settings, name)
          : createCanonicalMethod(output, settings, name);
    }
  }

  private indented(method: Method): Method {
    const { settings } = this;
    if (settings.indent === undefined || !method.layout) return method;
    const indenter = new Indenter(method.emitter, method.layout, indentUnit(settings), settings.fragment);
    this.indenters.push(indenter);
    const { checks, traits, plain } = method;
    // Other layouts depend on names, and wrapping on the whole tag.
    if (!plain?.isRewindable || method.layout !== XML_LAYOUT || settings.lineWidth !== undefined) {
      return { emitter: indenter, checks, traits };
    }
    return {
      emitter: indenter,
      checks,
      traits,
      plain,
      plainLayout: new EncodedLayout(indenter, method.emitter, plain),
    };
  }
}
