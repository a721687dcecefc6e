import type { Doctype, EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';
import { METHODS, type MethodTraits } from '../contracts/methods.js';
import type { Settings } from '../options/writer-options.js';
import { EventQueue } from '../wrappers/event-queue.js';
import { dispatch, emitterOf } from '../wrappers/forwarding.js';
import type { CheckName } from './combine-checks.js';
import { XHTML_NAMESPACE } from './html/elements.js';
import { type Method, type MethodChanges, mayHoldElement } from './method.js';

/** The methods that `auto` chooses among. */
export type Candidate = 'xml' | 'html' | 'xhtml';

/** A node before the root, to be checked again by the method that is chosen. */
interface PrologNode {
  readonly check: CheckName;
  readonly first: unknown;
  readonly second: unknown;
  readonly previous: PrologNode | undefined;
}

/** Before the first element: what has come. After it: the checks that apply, and their own context. */
type AutoContext = Readonly<{ prolog?: PrologNode; firstName?: string; checks?: EmitterChecks; inner?: unknown }>;

/** The method for a document with this root, by the rule of XSLT 2.0 §20. */
export function candidateFor({ localName, namespaceURI }: StartTag): Candidate {
  if (namespaceURI === '' && localName.toLowerCase() === 'html') return 'html';
  return namespaceURI === XHTML_NAMESPACE && localName === 'html' ? 'xhtml' : 'xml';
}

/** Holds the prolog until the root tells which method to use. `create` may be called for one that is not chosen. */
export class AutoMethod implements Method {
  readonly emitter: FullEmitter;
  readonly checks: EmitterChecks<AutoContext>;
  readonly changes: MethodChanges = {
    mayChange: (context, name, isAttribute) =>
      this.changesIn(context)?.mayChange((context as AutoContext).inner, name, isAttribute) ?? false,
    asWritten: (context, place) => this.changesIn(context)?.asWritten((context as AutoContext).inner, place),
  };
  private chosen: Method | undefined = undefined;
  private readonly candidates: Partial<Record<Candidate, Method>> = {};
  private readonly held = new EventQueue();

  constructor(
    private readonly create: (name: Candidate) => Method,
    { fragment }: Settings,
  ) {
    const mayWait = ['startDocument', 'doctype', 'space', 'comment', 'processingInstruction'];
    if (!fragment) mayWait.push('flush', 'raw');
    this.emitter = emitterOf((name) => (first, second) => {
      if (!this.chosen && (!mayWait.includes(name) || (name === 'raw' && mayHoldElement(first as string)))) {
        this.chosen = this.candidate(name === 'startElement' ? candidateFor(first as StartTag) : 'xml');
        this.held.release(this.chosen.emitter);
      }
      dispatch(this.chosen?.emitter ?? this.held, name, first, second);
    });
    const node = (check: CheckName) => (context: AutoContext, first: unknown, second?: unknown) =>
      this.checkNode(context, check, first, second);
    this.checks = {
      top: {},
      // HTML needs no system identifier, so its lack is judged at the root.
      doctype: (_context, doctype) =>
        this.candidate('xml').checks.doctype?.(undefined, { ...doctype, systemId: doctype.systemId ?? '' }),
      element: (context, name) => {
        const next = this.checkNode(context, 'element', name);
        return next.checks ? next : { firstName: name, ...next };
      },
      attribute: (context, name, value) =>
        (context.checks ?? this.candidate('xml').checks).attribute?.(context.inner, name, value),
      enter: (context, tag) => this.enter(context, tag),
      text: node('text'),
      comment: node('comment'),
      processingInstruction: node('processingInstruction'),
      entityReference: node('entityReference'),
      raw: node('raw'),
    };
  }

  get traits(): MethodTraits {
    return this.chosen?.traits ?? METHODS.auto;
  }

  contextAfterDoctype(context: AutoContext, doctype: Doctype): AutoContext {
    return { ...context, prolog: { check: 'doctype', first: doctype, second: undefined, previous: context.prolog } };
  }

  private changesIn(context: unknown): MethodChanges | undefined {
    const { xhtml } = this.candidates;
    return (context as AutoContext).checks === xhtml?.checks ? xhtml?.changes : undefined;
  }

  private candidate(name: Candidate): Method {
    this.candidates[name] ??= this.create(name);
    return this.candidates[name];
  }

  private checkNode(context: AutoContext, check: CheckName, first: unknown, second?: unknown): AutoContext {
    const checks = context.checks ?? (context.firstName ? this.laterChecks(context) : undefined);
    if (checks) {
      const inner = runCheck(checks, check, context.checks ? context.inner : checks.top, first, second);
      return context.checks && inner === context.inner ? context : { checks, inner };
    }
    const xml = this.candidate('xml').checks;
    runCheck(xml, check, xml.top, first, second);
    if (check === 'text' || check === 'entityReference') return { checks: xml, inner: xml.top };
    return check === 'element' ? context : { prolog: { check, first, second, previous: context.prolog } };
  }

  /** For what follows the first element. Within one atomic call that is not emitted yet, so assume the strictest. */
  private laterChecks({ firstName = '' }: AutoContext): EmitterChecks {
    return (this.chosen ?? this.candidate(/(^|:)html$/i.test(firstName) ? 'html' : 'xml')).checks;
  }

  private enter(context: AutoContext, tag: StartTag): AutoContext {
    if (context.checks) {
      const inner = context.checks.enter ? context.checks.enter(context.inner, tag) : context.inner;
      return inner === context.inner ? context : { checks: context.checks, inner };
    }
    const { checks } = this.chosen ?? this.candidate(candidateFor(tag));
    const nodes: PrologNode[] = [];
    for (let node = context.prolog; node; node = node.previous) nodes.push(node);
    let inner = checks.top;
    for (const { check, first, second } of nodes.reverse()) {
      const next = runCheck(checks, check, inner, first, second);
      if (check !== 'doctype') inner = next;
    }
    inner = runCheck(checks, 'element', inner, tag.name);
    for (const { name, value } of tag.attributes) checks.attribute?.(inner, name, value);
    return { checks, inner: runCheck(checks, 'enter', inner, tag) };
  }
}

function runCheck(checks: EmitterChecks, name: CheckName, context: unknown, first: unknown, second?: unknown): unknown {
  const check = checks[name] as ((context: unknown, first: unknown, second: unknown) => unknown) | undefined;
  return check ? check.call(checks, context, first, second) : context;
}
