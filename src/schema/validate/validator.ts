// The one validator, which the reader and the writer both drive with the events of a document.
import type { OpenName, PrefixResolver, ValidatedTag, Validator } from '../../contracts/validator.js';
import { LongValue } from '../../datatypes/long-value.js';
import { collapse } from '../../datatypes/white-space.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isBlank } from '../../syntax/characters.js';
import type { ContentState, SchemaModel } from '../model/components.js';
import { type FaultHandler, Faults, unexpectedContent } from './faults.js';
import { Frame, pathOf, UNCHECKED } from './frame.js';
import { IdentityConstraints, type Watch } from './identity.js';
import { type PreviewedTag, TagPreview } from './preview.js';
import { ContentRecovery } from './recovery.js';
import { References } from './references.js';
import { TagRules } from './tags.js';
import { UndoLog } from './undo-log.js';
import { isUnknownChild } from './unknown-names.js';
import { ValueRules } from './values.js';

/** Who is told of what a validator finds. */
export interface Observers {
  /** By default, a fault is thrown. With a handler, the previews do nothing, so that each fault comes once. */
  readonly onFault?: FaultHandler | undefined;
  /** Is told of each element once its start tag has been checked. */
  readonly onStart?: ((frame: Frame) => void) | undefined;
  /** Whether the children come in the schema's order, as those of an object do. Each that is missing is then a fault. */
  readonly isInOrder?: boolean | undefined;
}

/** How a validator differs from that of the option `schema`. */
export interface ValidatorSettings extends Observers {
  /** For a reader: passes over the elements and attributes that a type does not declare. Their frames have no type. */
  readonly ignoreUnknown?: boolean | undefined;
  /**
   * Whether what is probably one mistake is one fault: children that are all in the wrong namespace, or an unknown
   * attribute and a missing one. Not where a value is built, whose every gap must be accounted for.
   */
  readonly joinsFaults?: boolean | undefined;
}

/** An element that is passed over, and what the validator held of its parent. */
interface IgnoredElement extends Pick<Savepoint, 'state' | 'heldText' | 'longValue'> {
  readonly frame: Frame;
}

/** From this length on, a text is checked in pieces where its type allows that. */
const LONG_TEXT = 1 << 16;
/** The most that is held of a text that can only be checked whole. */
const LONGEST_TEXT = 1 << 28;

/** All that `rollback` restores, but for the tables of IDs and keys. Nothing that it points to ever changes. */
interface Savepoint {
  readonly outer: Savepoint | undefined;
  readonly frame: Frame | undefined;
  readonly state: ContentState | undefined;
  readonly heldText: string;
  readonly longValue: LongValue | undefined;
  readonly openTag: PreviewedTag | undefined;
  readonly watch: Watch | undefined;
  readonly logSize: number;
}

/** Checks one document against a schema. */
export class SchemaValidator implements Validator {
  /** The innermost open element, with its declaration, type and particle. */
  frame: Frame | undefined = undefined;
  /** What may come next in that element. `undefined` if it can have no children, or they are not checked. */
  state: ContentState | undefined = undefined;

  /** The text of the open element that is still to be checked. Where it can have none, the text already reported. */
  private heldText = '';
  private longValue: LongValue | undefined = undefined;
  private openTag: PreviewedTag | undefined = undefined;
  private savepoint: Savepoint | undefined = undefined;
  private ignored: IgnoredElement | undefined = undefined;
  private onStart: Observers['onStart'] = undefined;

  private readonly ignoreUnknown: boolean;
  private readonly log = new UndoLog();
  private readonly faults = new Faults();
  private readonly recovery: ContentRecovery;
  private readonly references: References;
  private readonly identity: IdentityConstraints;
  private readonly values: ValueRules;
  private readonly tags: TagRules;
  private readonly preview: TagPreview;

  constructor(
    readonly model: SchemaModel,
    settings: ValidatorSettings = {},
  ) {
    this.observe(settings);
    this.ignoreUnknown = settings.ignoreUnknown ?? false;
    this.recovery = new ContentRecovery(model, this.faults, settings.joinsFaults ?? false);
    this.references = new References(this.faults, this.log);
    this.identity = new IdentityConstraints(this.faults, this.log);
    this.values = new ValueRules(this.faults, this.references, this.identity);
    this.tags = new TagRules(model, this.faults, this.values, this.references, this.identity, settings);
    this.preview = new TagPreview(this, this.faults, this.tags, this.identity);
  }

  get takesLayout(): boolean {
    return this.frame === undefined || this.state !== undefined || this.frame.content === 'unchecked';
  }

  /** Replaces the observers. */
  observe({ onFault, onStart, isInOrder = false }: Observers): void {
    this.faults.isInOrder = isInOrder;
    this.faults.handler = onFault;
    this.onStart = onStart;
  }

  previewElement(name: OpenName): void {
    this.openTag = this.faults.handler === undefined ? this.preview.element(name) : undefined;
  }

  previewAttribute(name: OpenName, value: string): void {
    if (this.openTag === undefined || this.faults.handler !== undefined) return;
    this.openTag = this.preview.attribute(this.openTag, name, value);
  }

  unparsedEntity(name: string): void {
    this.log.put(this.references.unparsedEntities, name, true);
  }

  startElement(tag: ValidatedTag, scope: PrefixResolver): void {
    const next = this.state?.next(tag.namespaceURI, tag.localName);
    const known = next?.assessment;
    if (known?.needsNothing !== true || tag.attributes.length > 0 || this.identity.watch !== undefined) {
      this.startInFull(tag, next, scope);
      return;
    }
    // Most tags need no more than this. It saves 12% of the benchmark's row `validate` on `entries`.
    const frame = new Frame(this.frame, next, tag, known);
    this.frame = frame;
    this.state = known.start;
    this.heldText = '';
    this.openTag = undefined;
    this.onStart?.(frame);
  }

  private startInFull(tag: ValidatedTag, next: ContentState | undefined, scope: PrefixResolver): void {
    if (this.ignoreUnknown && this.ignores(tag)) return;
    const { attributes } = tag;
    const parentState = next ?? this.stateWithoutMatch(tag);
    const frame = this.tags.createFrame(this.frame, parentState, tag, attributes, scope);
    this.frame = frame;
    this.state = frame.assessment.start;
    this.heldText = '';
    this.longValue = this.openTag = undefined;
    this.identity.startElement(frame);
    this.tags.checkAttributes(frame, attributes, scope);
    if (this.identity.concerns(frame)) this.identity.endTag();
    this.onStart?.(frame);
  }

  text(text: string): void {
    const { frame } = this;
    const content = frame === undefined ? 'elements' : frame.content;
    if (content === 'elements') {
      if (!isBlank(text)) this.refuseText(text);
    } else if (content === 'simple' || (content === 'mixed' && this.state === undefined)) {
      this.heldText += text;
      if (this.heldText.length >= LONG_TEXT) this.shortenText(frame as Frame);
    } else if (content === 'empty' || content === 'nil') {
      // It has a state only after a child that was refused. The layout around further children is no new fault.
      if (this.state === undefined || !isBlank(text)) this.refuseText(text);
    }
  }

  endElement(scope: PrefixResolver): void {
    const { state } = this;
    const frame = this.frame as Frame;
    let hasValue = false;
    if (state !== undefined) {
      if (!state.canEnd) this.recovery.reportEarlyEnd(frame, state);
    } else if (this.longValue !== undefined) this.endLongValue(frame, this.longValue);
    else if (frame.content === 'simple') hasValue = this.values.checkElement(frame, this.heldText, scope);
    else if (frame.content === 'mixed') this.endFixedMixed(frame);
    else if (frame === this.ignored?.frame) {
      this.resumeAfter(this.ignored);
      return;
    }
    if (this.identity.concerns(frame)) this.endWatched(frame, hasValue, scope);
    if (frame.parent === undefined) this.references.endRoot();
    this.frame = frame.parent;
    this.state = frame.parentState;
    this.heldText = '';
  }

  endDocument(): void {
    // The end of each root has checked all that could be left over.
  }

  begin(): void {
    const { savepoint: outer, frame, state, heldText, longValue, openTag, log } = this;
    this.savepoint = {
      outer,
      frame,
      state,
      heldText,
      longValue,
      openTag,
      watch: this.identity.watch,
      logSize: log.size,
    };
    log.isRecording = true;
  }

  commit(): void {
    this.savepoint = this.savepoint?.outer;
    if (this.savepoint === undefined) this.log.stop();
  }

  rollback(): void {
    const savepoint = this.savepoint as Savepoint;
    this.frame = savepoint.frame;
    this.state = savepoint.state;
    this.heldText = savepoint.heldText;
    this.longValue = savepoint.longValue;
    this.openTag = savepoint.openTag;
    this.identity.watch = savepoint.watch;
    this.log.undoTo(savepoint.logSize);
    this.commit();
  }

  /** The state of the parent after an element that its content model does not take, if there is a model to take it. */
  private stateWithoutMatch(tag: ValidatedTag): ContentState | undefined {
    const { frame: parent, state } = this;
    if (parent === undefined || parent.type === undefined) return undefined;
    return this.recovery.afterWrongChild(parent, state, tag);
  }

  /** Starts an element as one that is passed over, if the type of its parent does not declare it. */
  private ignores(tag: ValidatedTag): boolean {
    const { frame: parent, state, heldText, longValue } = this;
    if (parent === undefined || !isUnknownChild(this.model, parent, state, tag)) return false;
    const frame = new Frame(parent, undefined, tag, UNCHECKED);
    this.ignored = { frame, state, heldText, longValue };
    this.frame = frame;
    this.state = this.longValue = undefined;
    this.onStart?.(frame);
    return true;
  }

  private resumeAfter({ frame, state, heldText, longValue }: IgnoredElement): void {
    this.frame = frame.parent;
    this.state = state;
    this.heldText = heldText;
    this.longValue = longValue;
    this.ignored = undefined;
  }

  /** The text between two tags is one fault, in however many pieces it comes. */
  private refuseText(text: string): void {
    const { frame } = this;
    if (this.heldText !== '') return;
    this.heldText = text;
    const what = isBlank(text) ? 'blanks' : `the text ${quote(collapse(text))}`;
    this.faults.report(
      frame ? unexpectedContent(frame, what) : [`A fragment cannot hold ${what}`, 'Put it in an element.', 'unknown'],
      frame,
    );
  }

  /** Keeps memory flat under a long text, by checking what has come and letting it go. */
  private shortenText(frame: Frame): void {
    const isNeededWhole = hasFixedValue(frame) || this.identity.concerns(frame);
    if (!isNeededWhole && frame.simpleType) this.longValue ??= LongValue.start(frame.simpleType);
    if (this.longValue !== undefined) {
      this.longValue = this.longValue.append(this.heldText);
      this.heldText = '';
    }
    if (this.heldText.length + (this.longValue?.heldLength ?? 0) <= LONGEST_TEXT) return;
    const problem = `${frame.name} has a value of more than ${LONGEST_TEXT} characters, which must be held whole`;
    throw new XMLError('limit-exceeded', problem, 'Shorten it.', { path: pathOf(frame) });
  }

  private endLongValue(frame: Frame, longValue: LongValue): void {
    const fault = longValue.finish(this.heldText);
    if (fault) this.values.report(frame, undefined, longValue.head, fault);
    this.longValue = undefined;
  }

  private endFixedMixed(frame: Frame): void {
    const { type, declaration } = frame;
    if (declaration?.valueConstraint) this.values.checkFixedText(frame, this.heldText, declaration.valueConstraint);
    const start = type?.kind === 'complex' ? type.children.start : undefined;
    if (start && !start.canEnd) this.recovery.reportEarlyEnd(frame, start);
  }

  private endWatched(frame: Frame, hasValue: boolean, context: PrefixResolver): void {
    if (frame.content === 'nil') this.identity.endElement({ type: undefined, text: '', context });
    else this.identity.endElement(hasValue ? this.values.fieldOf(frame, this.heldText, context) : undefined);
  }
}

function hasFixedValue({ declaration }: Frame): boolean {
  return declaration?.valueConstraint?.kind === 'fixed';
}
