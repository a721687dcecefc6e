import type { PrefixResolver, Validator } from '../contracts/validator.js';
import { CREATE_VALIDATOR } from '../contracts/validator.js';
import { XMLError } from '../errors/errors.js';
import type { Pipeline, PipelineMark } from '../methods/pipeline.js';
import { NO_NAME } from '../name-cache/known-name.js';
import { NamespaceScope } from '../namespaces/namespace-scope.js';
import { Namespaces, type NamespacesMark } from '../namespaces/namespaces.js';
import type { Settings } from '../options/writer-options.js';
import { OpenTag } from './open-tag.js';
import { copyOf, NO_TAG, OpenElement, type Position, pathOf } from './position.js';
import { Prolog } from './prolog.js';
import { scopeOfValues } from './validated-scope.js';

/** All that a failed call restores. The validator keeps its own part. */
export interface Checkpoint {
  readonly position: Position;
  readonly namespaces: NamespacesMark;
  readonly pipeline: PipelineMark;
}

/** The one state of a writer, which the general path and the fast path share, and the way to undo a call. */
export class DocumentState {
  readonly at: Position;
  readonly namespaces: Namespaces;
  readonly openTag: OpenTag;
  /** That of the option `schema`, with any that `Writer.validated` has added for a time. */
  validator: Validator | undefined;
  /** The bindings that the validator is to see. */
  readonly validatedScope: PrefixResolver;
  /** Whether elements are to keep their whitespace and comments, whatever the options say. */
  isVerbatim = false;
  /** Whether the user's code may be running, inside a call that it must not disturb. */
  isBusy = false;

  constructor(
    readonly settings: Settings,
    readonly pipeline: Pipeline,
  ) {
    const { prefixes, repairNamespaces, fragment } = settings;
    const prolog = new Prolog(settings, pipeline);
    this.at = {
      prolog,
      hasStarted: false,
      hasEnded: false,
      hasContent: false,
      mayHaveRawRoot: false,
      needsPrologEnd: prolog.needsEnd,
      element: new OpenElement(undefined as never, NO_NAME, 0),
      tag: NO_TAG,
      attributes: undefined,
      preservesSpace: false,
      draftStart: -1,
      content: { textEvent: 'text', generated: 0, context: pipeline.checks.top },
      carry: undefined,
      heldText: '',
      floor: -1,
    };
    // Nothing surrounds a whole document, so repair declares there what the caller's context binds.
    const isSurrounded = fragment || !repairNamespaces;
    this.namespaces = new Namespaces(repairNamespaces, isSurrounded, pipeline.canonicalTags && new NamespaceScope());
    this.validatedScope = scopeOfValues(this.namespaces);
    this.openTag = new OpenTag(this.at, this.namespaces);
    this.validator = settings.schema?.[CREATE_VALIDATOR]();
    // The innermost binding wins, and that is to be the first one listed.
    for (const prefix of Object.keys(prefixes).reverse()) this.namespaces.prefer(prefix, prefixes[prefix], 0);
  }

  /** Begins changes that `commit` keeps or `rollback` undoes. These nest. */
  begin(): Checkpoint {
    this.validator?.begin();
    return { position: copyOf(this.at), namespaces: this.namespaces.save(), pipeline: this.pipeline.save() };
  }

  /** Keeps the changes. Unless an `atomically` may still undo them, the method gets their events. */
  commit(): void {
    this.validator?.commit();
    if (this.at.floor < 0) this.pipeline.release();
  }

  rollback({ position, namespaces, pipeline }: Checkpoint): void {
    Object.assign(this.at, position);
    this.namespaces.restore(namespaces);
    this.pipeline.restore(pipeline);
    this.validator?.rollback();
    // The bytes of a draft may have been overwritten since.
    this.dropDraft();
  }

  /** Runs `calls` for its errors alone. */
  tryOut(calls: () => void): void {
    const checkpoint = this.begin();
    try {
      calls();
    } finally {
      this.rollback(checkpoint);
    }
  }

  /** Takes back what the fast path wrote and bound ahead of time. The start tag itself stays open. */
  dropDraft(): void {
    const { at } = this;
    if (at.draftStart < 0) return;
    this.pipeline.output.rewind(at.draftStart);
    this.namespaces.written.leave(at.element.depth);
    this.namespaces.rendered?.leave(at.element.depth);
    at.draftStart = -1;
  }

  /** Gives one of our errors its path. `inTag` is what follows the name of the open start tag, if the fault is there. */
  locate(error: unknown, inTag?: string): unknown {
    if (!(error instanceof XMLError) || error.path !== undefined || error === this.pipeline.failure?.error)
      return error;
    return error.at({ path: pathOf(this.at, inTag) });
  }
}

/** The error for a call that comes at the wrong time. */
export function misplaced(problem: string, advice: string): XMLError {
  return new XMLError('invalid-state', problem, advice);
}
