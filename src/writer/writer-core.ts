import type { Validator } from '../contracts/validator.js';
import { quote, XMLError } from '../errors/errors.js';
import type { Pipeline } from '../methods/pipeline.js';
import type { Settings } from '../options/writer-options.js';
import { type Checkpoint, DocumentState, misplaced } from './document-state.js';
import { Emission } from './emission.js';
import { FastPath } from './fast-path/fast-path.js';
import { GeneralPath } from './general-path.js';
import { depthOf, EMPTY_TAG, NO_TAG } from './position.js';
import { bothValidators, declareEntities } from './validation.js';
import { hasTag } from './values.js';

type Call<A, B, C> = (this: GeneralPath, first: A, second: B, third: C) => void;
const general = GeneralPath.prototype;
const nothing = (): void => {};
const isGenerator = (value: unknown): boolean => hasTag(value, 'Generator') || hasTag(value, 'AsyncGenerator');

/** What every call of a writer goes through: the choice of a path, the undoing of calls, and the end of the output. */
export class WriterCore {
  protected readonly state: DocumentState;
  private readonly emission: Emission;
  private readonly general: GeneralPath;
  private readonly fastPath: FastPath | undefined;
  /** The fast path, while it can take calls. */
  protected fast: FastPath | undefined = undefined;
  private aborted: { readonly reason: unknown } | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    protected readonly settings: Settings,
    protected readonly pipeline: Pipeline,
  ) {
    this.state = new DocumentState(settings, pipeline);
    this.emission = new Emission(this.state);
    this.general = new GeneralPath(this.state, this.emission);
    this.fastPath = pipeline.fast && new FastPath(this.state, pipeline.fast);
  }

  get depth(): number {
    return depthOf(this.state.at);
  }

  writeEndDocument(): this {
    return this.state.at.hasEnded && !this.pipeline.failure ? this : this.run(general.endDocument);
  }

  completeStartTag(): void {
    if (this.state.at.tag !== NO_TAG && !this.fast?.completeTag()) this.run(general.completeTag);
  }

  atomically(calls: (writer: this) => unknown): this {
    const { state } = this;
    const { at } = state;
    // The buffer cannot be passed on from here until the calls are over.
    if (!this.fast?.hasRoom || !this.pipeline.isDirect) this.run(nothing);
    const checkpoint = state.begin();
    const { depth } = this;
    at.floor = depth;
    this.resume();
    try {
      if (typeof calls !== 'function')
        throw this.misuse(`atomically cannot run ${quote(calls)}`, 'Give a function.', 'invalid-value');
      const result = calls(this);
      // The caller gets the error below, so a rejection of the promise must not end the process too.
      if (hasTag(result, 'Promise')) (result as Promise<unknown>).catch(nothing);
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function' || isGenerator(result)) {
        throw this.misuse(
          'The function of atomically returned before it was done',
          'Do not make it async or a generator.',
        );
      }
      if (this.depth > depth)
        throw this.misuse('The function of atomically left an element open', 'End what it starts.');
      // A fault in this tag would otherwise be thrown by a later call, when it can no longer be taken back.
      if (at.tag === EMPTY_TAG && at.element !== checkpoint.position.element) this.completeStartTag();
    } catch (error) {
      state.rollback(checkpoint);
      this.resume();
      throw error;
    }
    at.floor = checkpoint.position.floor;
    if (this.pipeline.isDirect) state.commit();
    else this.guard(() => state.commit());
    this.resume();
    return this;
  }

  validated(validator: Validator, calls: () => void): void {
    const { state } = this;
    const own = state.validator;
    this.atomically(() => {
      this.run(general.completeTag);
      declareEntities(state, validator);
      state.validator = own ? bothValidators(own, validator) : validator;
      try {
        this.atomically(calls);
        this.guard(() => validator.endDocument());
      } finally {
        state.validator = own;
      }
    });
  }

  verbatim(calls: () => void): void {
    const { state } = this;
    const { isVerbatim } = state;
    this.atomically(() => {
      this.leaveFastPath();
      state.isVerbatim = true;
      try {
        calls();
      } finally {
        state.isVerbatim = isVerbatim;
      }
    });
  }

  guard<Result, Argument = undefined>(code: (argument: Argument) => Result, argument?: Argument): Result {
    const { state, fast } = this;
    if (state.isBusy) throw reentry();
    state.isBusy = true;
    this.fast = undefined;
    try {
      return code(argument as Argument);
    } catch (error) {
      throw state.locate(error);
    } finally {
      state.isBusy = false;
      if (!this.aborted) this.fast = fast;
    }
  }

  flush(): Promise<void> {
    const flushing = this.flushNow();
    // StAX code calls flush without waiting. The error is kept, and `close` rejects with it.
    flushing.catch(nothing);
    return flushing;
  }

  close(): Promise<void> {
    this.closing ??= this.closeNow();
    return this.closing;
  }

  abort(reason: unknown = new XMLError('incomplete-document', 'The writer was aborted')): Promise<void> {
    this.aborted ??= { reason };
    this.fast = undefined;
    // A call that is under way still writes to the buffer.
    if (this.isBetweenCalls) this.pipeline.output.buffer.release();
    return this.pipeline.output.receiver.abort(reason);
  }

  /** Puts all output so far in the buffer. Throws unless it is a whole document. */
  protected complete(): void {
    const { state, pipeline, aborted } = this;
    if (pipeline.failure) throw pipeline.failure.error;
    if (!this.isBetweenCalls)
      throw this.misuse('The output is not final in the middle of a call', 'Ask for it afterwards.');
    if (aborted)
      throw state.locate(new XMLError('incomplete-document', 'The writer was aborted', '', { cause: aborted.reason }));
    if (state.at.hasEnded) return;
    this.run(general.complete);
    this.emitHeld(true);
  }

  /** Makes the size of the buffer that of the output so far, as far as the time allows. */
  protected finalizeBuffer(): void {
    if (this.aborted || this.pipeline.failure || this.state.isBusy) return;
    this.leaveFastPath();
    if (this.isBetweenCalls) {
      if (this.state.at.heldText !== '') this.emitHeld(false);
      this.pipeline.indenter?.finalize();
    }
    // An open start tag would get its draft back, which must not count.
    if (this.state.at.tag === NO_TAG) this.resume();
  }

  private get isBetweenCalls(): boolean {
    return !this.state.isBusy && this.state.at.floor < 0;
  }

  /** Makes a call on the general path, whole or not at all. The callers pass no closure, which would slow their fast case. */
  protected run<A, B, C>(call: Call<A, B, C>, first?: A, second?: B, third?: C): this {
    const { state, pipeline } = this;
    this.leaveFastPath();
    // This is `guard` without its closure, which would cost 2% on indented HTML.
    if (state.isBusy) throw reentry();
    state.isBusy = true;
    let checkpoint: Checkpoint | undefined;
    try {
      if (state.at.hasEnded || this.aborted || pipeline.failure) throw this.refusal();
      if (state.at.floor < 0) pipeline.output.makeRoom();
      this.emission.catchUp();
      checkpoint = state.begin();
      call.call(this.general, first as A, second as B, third as C);
      // Once the method has had an event, it cannot be taken back.
      checkpoint = undefined;
      state.commit();
    } catch (error) {
      const located = state.locate(error);
      if (checkpoint) state.rollback(checkpoint);
      throw located;
    } finally {
      state.isBusy = false;
    }
    this.resume();
    return this;
  }

  protected leaveFastPath(): void {
    if (this.state.isBusy) return;
    this.fast = undefined;
    this.state.dropDraft();
  }

  private resume(): void {
    const { fastPath } = this;
    this.fast = !this.aborted && !this.pipeline.failure && fastPath?.resume() ? fastPath : undefined;
  }

  /** Emits the text that waits for its next piece. With `flushes`, the wrappers pass on what they hold too. */
  private emitHeld(flushes: boolean): void {
    this.leaveFastPath();
    this.guard(() => {
      this.emission.endSection();
      if (flushes) this.pipeline.emitter.flush();
      this.pipeline.release();
    });
  }

  private misuse(problem: string, advice: string, code: 'invalid-state' | 'invalid-value' = 'invalid-state'): unknown {
    return this.state.locate(new XMLError(code, problem, advice));
  }

  private refusal(): XMLError {
    const advice = 'Use a new writer.';
    const { failure } = this.pipeline;
    if (!failure && !this.aborted) return misplaced('The document has ended', advice);
    const problem = failure ? 'The writer has failed' : 'The writer was aborted';
    return new XMLError('invalid-state', problem, advice, { cause: failure ? failure.error : this.aborted?.reason });
  }

  private throwIfFailed(): void {
    if (this.pipeline.failure) throw this.pipeline.failure.error;
    this.pipeline.output.receiver.throwIfFailed();
    if (this.aborted) throw this.aborted.reason;
  }

  private async flushNow(): Promise<void> {
    if (!this.isBetweenCalls) await undefined;
    this.throwIfFailed();
    if (this.state.at.hasStarted && !this.state.at.hasEnded) this.emitHeld(true);
    await this.pipeline.output.flush();
  }

  private async closeNow(): Promise<void> {
    if (!this.isBetweenCalls) await undefined;
    try {
      this.throwIfFailed();
      if (this.depth > 0) this.complete();
      this.writeEndDocument();
      await this.pipeline.output.close();
    } catch (error) {
      await this.abort(error);
      throw error;
    }
  }
}

function reentry(): XMLError {
  const advice = 'A callback, a getter, an emitter or an iterable must not write to the writer that runs it.';
  return misplaced('The writer was called in the middle of one of its own calls', advice);
}
