// `xs:unique`, `xs:key` and `xs:keyref` (Part 1 §3.11.4 and §3.11.5), checked as the document goes by.
import { detach } from '../../syntax/characters.js';
import { quote } from '../../syntax/errors.js';
import type { SimpleType, ValueContext } from '../datatypes/simple-type.js';
import { valueKey } from '../datatypes/values.js';
import type { IdentityBranch, IdentityConstraint, IdentityPath, NameTest } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';
import type { Faults } from './faults.js';
import type { DocumentName, Frame } from './frame.js';
import type { UndoLog } from './undo-log.js';

/** One constraint on one element that declares it. */
interface Scope {
  readonly constraint: IdentityConstraint;
  readonly frame: Frame;
  /** It is higher for a scope that starts later. */
  readonly serial: number;
  /** For a key, its values. For a keyref, the values of its key that elements further in have passed up. */
  readonly keys: Map<string, KeySource>;
  /** For a keyref, the values that were not among those of its key when they came. */
  readonly references: Map<string, { readonly frame: Frame; readonly shown: string }>;
  /** For a keyref, its key, if the same element declares that. */
  ownKey: Scope | undefined;
  /** Set once a fault may have hidden a key, after which a reference without one proves nothing. */
  isIncomplete: boolean;
}

/** The serial of the scope that has a key. It is negative if another scope, beside that one, has it too. */
type KeySource = number;

/** An element that the selector of a scope matches, whose fields are being gathered. */
interface Target {
  readonly scope: Scope;
  readonly frame: Frame;
  /** The number of faults in the document before it. */
  readonly faultsBefore: number;
  readonly fields: (Field | undefined)[];
}

/** The value of a field. A nil element has no key. */
interface Field {
  readonly key: string | undefined;
  readonly text: string;
}

/** What an open element has to do with constraints. An element that has nothing to do with any has no watch. */
interface Watch {
  readonly outer: Watch | undefined;
  readonly frame: Frame;
  /** All open scopes and targets whose paths reach this element, its own last. */
  readonly scopes: readonly Scope[];
  readonly targets: readonly Target[];
  /** The open keyrefs, whether or not their paths reach this far. */
  readonly keyrefs: readonly Scope[];
}

/** A value that a field may select. `type` is `undefined` for a nil element. */
export interface FieldValue {
  readonly type: SimpleType | undefined;
  readonly text: string;
  readonly context: ValueContext;
}

/** The identity constraints of one document. */
export class IdentityConstraints {
  /** That of the innermost element that has one. */
  watch: Watch | undefined = undefined;
  private serial = 0;

  constructor(
    private readonly faults: Faults,
    private readonly log: UndoLog,
  ) {}

  /** Whether the element of `frame` has to be shown to the other methods. */
  concerns(frame: Frame): boolean {
    return this.watch !== undefined && this.watch.frame === frame;
  }

  /** Starts an element, before its attributes. */
  startElement(frame: Frame): void {
    const outer = this.watch;
    const own = frame.declaration?.identityConstraints ?? NONE;
    const isInReach = outer !== undefined && outer.frame === frame.parent;
    if ((own.length === 0 && !isInReach) || frame.content === 'unchecked') return;
    let scopes = isInReach ? keep(outer.scopes, (scope) => reaches(scope.constraint.selector, scope, frame)) : NONE;
    let targets = isInReach ? keep(outer.targets, (target) => reachesField(target, frame)) : NONE;
    let keyrefs = outer?.keyrefs ?? NONE;
    if (own.length > 0) {
      const opened = this.open(own, frame);
      scopes = [...scopes, ...opened];
      keyrefs = [...keyrefs, ...opened.filter(({ constraint }) => constraint.refer)];
    }
    for (const scope of scopes) {
      if (!selects(scope.constraint.selector, scope.frame, frame)) continue;
      const fields = scope.constraint.fields.map(() => undefined);
      targets = [...targets, { scope, frame, faultsBefore: this.faults.count, fields }];
    }
    if (scopes.length + targets.length > 0) this.watch = { outer, frame, scopes, targets, keyrefs };
  }

  /** Takes a valid attribute of the element, or one that the schema supplies. Without a type, it has no `value`. */
  attribute(name: DocumentName, value: FieldValue | undefined): void {
    const { frame, targets } = this.watch as Watch;
    for (const target of targets) {
      const { constraint } = target.scope;
      constraint.fields.forEach((path, index) => {
        if (!selects(path, target.frame, frame, name)) return;
        if (value) this.setField(target, index, value, frame, name.name);
        else this.reportUntyped(constraint, frame, name.name);
      });
    }
  }

  /** Ends the start tag, after which a key that lies in its attributes cannot come any more. */
  endTag(): void {
    const { frame, targets } = this.watch as Watch;
    for (const target of targets) {
      if (target.frame === frame && target.scope.constraint.fields.every(isOnTag)) this.requireFields(target);
    }
  }

  /** Ends the element. `value` is `undefined` if its content is not simple, or not valid. */
  endElement(value: FieldValue | undefined): void {
    const { outer, frame, scopes, targets, keyrefs } = this.watch as Watch;
    for (const target of targets) {
      target.scope.constraint.fields.forEach((path, index) => {
        if (selects(path, target.frame, frame)) this.setElementField(target, index, value, frame);
      });
      if (target.frame === frame) this.requireFields(target);
    }
    for (const scope of scopes) {
      if (scope.frame !== frame) continue;
      if (scope.constraint.refer) this.resolveReferences(scope);
      else this.passUp(scope, keyrefs);
    }
    this.watch = outer;
  }

  /** Notes that a fault hides an element, which may have held keys. */
  loseElement(): void {
    for (const scope of this.watch?.keyrefs ?? NONE) scope.isIncomplete = true;
  }

  private open(constraints: readonly IdentityConstraint[], frame: Frame): Scope[] {
    const scopes = constraints.map((constraint): Scope => {
      const serial = ++this.serial;
      return {
        constraint,
        frame,
        serial,
        keys: new Map(),
        references: new Map(),
        ownKey: undefined,
        isIncomplete: false,
      };
    });
    for (const scope of scopes) scope.ownKey = scopes.find(({ constraint }) => constraint === scope.constraint.refer);
    return scopes;
  }

  private setElementField(target: Target, index: number, value: FieldValue | undefined, frame: Frame): void {
    const { constraint } = target.scope;
    if (frame.simpleType === undefined) this.reportUntyped(constraint, frame);
    else if (constraint.kind === 'key' && frame.declaration?.isNillable) {
      const problem = `${frame.name} is a field of ${describe(constraint)}, but is nillable`;
      this.faults.report([problem, 'In the schema, use xs:unique, or remove nillable.'], frame);
    } else if (value) this.setField(target, index, value, frame);
  }

  private reportUntyped(constraint: IdentityConstraint, frame: Frame, attributeName?: string): void {
    const problem = `${attributeName ?? frame.name} is a field of ${describe(constraint)}, but has no simple type`;
    this.faults.report([problem, 'In the schema, declare it with a type such as string.'], frame, attributeName);
  }

  private setField(target: Target, index: number, value: FieldValue, frame: Frame, attributeName?: string): void {
    const { scope, fields } = target;
    if (fields[index] !== undefined) {
      const problem = `${target.frame.name} has more than one ${scope.constraint.fields[index].text}`;
      this.faults.report(
        [problem, `As a field of ${describe(scope.constraint)}, it can come once.`],
        frame,
        attributeName,
      );
      return;
    }
    const { type, text, context } = value;
    this.log.assign(fields, index, { key: type && valueKey(type, text, context), text });
    // The row is judged as soon as it is whole, so that the call that makes it wrong is the one that throws.
    if (fields.every(hasKey)) this.addRow(target, fields, frame, attributeName);
  }

  private addRow({ scope, frame: row }: Target, fields: readonly Field[], frame: Frame, attributeName?: string): void {
    const { constraint, keys, references } = scope;
    // No key holds U+FFFE, since XML cannot.
    const key = detach(fields.map((field) => field.key).join('\ufffe'));
    if (constraint.refer) {
      if (scope.ownKey?.keys.has(key) || references.has(key)) return;
      this.log.put(references, key, { frame: row, shown: detach(showValues(fields)) });
    } else if (keys.has(key)) {
      const problem = `${row.name} repeats the value ${showValues(fields)} for ${showFields(constraint)}`;
      const advice = `Within ${scope.frame.name}, ${describe(constraint)} allows each value once.`;
      this.faults.report([problem, advice], frame, attributeName);
    } else this.log.put(keys, key, scope.serial);
  }

  private requireFields({ scope, frame, fields, faultsBefore }: Target): void {
    const missing = fields.indexOf(undefined);
    const { constraint } = scope;
    if (missing < 0) return;
    if (constraint.kind === 'key' && this.faults.count === faultsBefore) {
      const problem = `${frame.name} has no ${constraint.fields[missing].text}`;
      this.faults.report([problem, `Add it: it is a field of ${describe(constraint)}.`], frame);
    }
    if (this.faults.count > faultsBefore) scope.isIncomplete = true;
  }

  /** Gives the keys of a scope that ends to the keyrefs further out. Its own win over those from inside it. */
  private passUp({ constraint, frame, serial, keys, isIncomplete }: Scope, keyrefs: readonly Scope[]): void {
    for (const keyref of keyrefs) {
      if (keyref.constraint.refer !== constraint || keyref.frame === frame) continue;
      keyref.isIncomplete ||= isIncomplete;
      for (const key of keys.keys()) {
        const first = Math.abs(keyref.keys.get(key) ?? serial);
        this.log.put(keyref.keys, key, first >= serial ? serial : -first);
      }
    }
  }

  private resolveReferences({ constraint, frame, keys, references, ownKey, isIncomplete }: Scope): void {
    if (isIncomplete || ownKey?.isIncomplete) return;
    const referred = constraint.refer as IdentityConstraint;
    for (const [key, reference] of references) {
      const source = keys.get(key) ?? 0;
      if (source > 0 || ownKey?.keys.has(key)) continue;
      const count = source < 0 ? 'more than one' : 'no';
      const problem = `${reference.frame.name} refers to ${reference.shown}, but ${count} ${referred.selector.text} in ${frame.name} has that ${showFields(referred)}`;
      this.faults.report(
        [problem, `Add it, or correct the reference, as ${describe(constraint)} asks.`],
        reference.frame,
      );
    }
  }
}

const NONE: readonly never[] = [];

/** Like `filter`, but most elements keep the whole list, and then share it. */
function keep<Item>(items: readonly Item[], isKept: (item: Item) => boolean): readonly Item[] {
  return items.every(isKept) ? items : items.filter(isKept);
}

/** Whether `path` goes as deep as `frame`, from the element of `start`. */
function reaches({ branches }: IdentityPath, start: Scope | Target, frame: Frame): boolean {
  return branches.some(({ isAnyDepth, steps }) => isAnyDepth || steps.length >= frame.depth - start.frame.depth);
}

function reachesField(target: Target, frame: Frame): boolean {
  return target.scope.constraint.fields.some((path) => reaches(path, target, frame));
}

/** Whether `path` leads from `start` to the element of `frame`, or to that element's `attribute` if one is given. */
function selects({ branches }: IdentityPath, start: Frame, frame: Frame, attribute?: ComponentName): boolean {
  for (const branch of branches) {
    const endsRight =
      branch.attribute && attribute ? passes(branch.attribute, attribute) : branch.attribute === attribute;
    if (endsRight && leadsTo(branch, start, frame)) return true;
  }
  return false;
}

/** The steps are matched backwards against the open elements, so a path needs no state. */
function leadsTo({ isAnyDepth, steps }: IdentityBranch, start: Frame, frame: Frame): boolean {
  const distance = frame.depth - start.depth;
  if (isAnyDepth ? distance < steps.length : distance !== steps.length) return false;
  let open = frame;
  for (let index = steps.length - 1; index >= 0; index--, open = open.parent as Frame) {
    if (!passes(steps[index], open)) return false;
  }
  return true;
}

function passes(test: NameTest, { namespaceURI, localName }: ComponentName): boolean {
  return (test.localName ?? localName) === localName && (test.namespaceURI ?? namespaceURI) === namespaceURI;
}

function isOnTag({ branches }: IdentityPath): boolean {
  return branches.every(({ isAnyDepth, steps, attribute }) => !isAnyDepth && steps.length === 0 && attribute);
}

function hasKey(field: Field | undefined): field is Field {
  return field?.key !== undefined;
}

function describe({ name }: IdentityConstraint): string {
  return `the schema's rule ${quote(name.localName)}`;
}

function showFields({ fields }: IdentityConstraint): string {
  return fields.map(({ text }) => text).join(' and ');
}

function showValues(fields: readonly Field[]): string {
  return fields.map(({ text }) => quote(text)).join(' and ');
}
