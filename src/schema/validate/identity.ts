// `xs:unique`, `xs:key` and `xs:keyref` (Part 1 §3.11.4), checked as the document goes by.

import type { SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import { valueKey } from '../../datatypes/values.js';
import { detach } from '../../engine/strings.js';
import { quote, XMLError } from '../../errors/errors.js';
import type { IdentityConstraint } from '../model/components.js';
import type { FaultSite, Faults } from './faults.js';
import { type DocumentName, type Frame, pathOf } from './frame.js';
import { isOnTag, reaches, selects } from './identity-paths.js';
import { checkRoom, createTable, type KeyTable, KeyTables, tableKey } from './key-tables.js';
import { SelectorIndex } from './selector-index.js';
import type { UndoLog } from './undo-log.js';

/** An open element that declares constraints. */
interface Declarer {
  readonly frame: Frame;
  readonly index: SelectorIndex;
  /** That of a constraint which is not `linked` is made when it first selects an element. */
  readonly scopes: Map<IdentityConstraint, ConstraintScope>;
}

/** One constraint on one element that declares it. */
interface ConstraintScope {
  readonly constraint: IdentityConstraint;
  readonly frame: Frame;
  readonly table: KeyTable;
  /** For a keyref, the values that were not in the table when they came. */
  readonly references: Map<string, FaultSite & { readonly frame: Frame; readonly shown: string }>;
}

/** An element that the selector of a scope matches, whose fields are being gathered. */
interface Selected {
  readonly constraint: IdentityConstraint;
  readonly frame: Frame;
  readonly scope: ConstraintScope;
  /** The number of faults in the document before it. */
  readonly faultsBefore: number;
  readonly fields: (Field | undefined)[];
}

/** The value of a field. That of a nil element has no key. */
interface Field {
  readonly key: string | undefined;
  readonly text: string;
}

/** The declarers and targets whose paths reach an open element. An element that none reaches has no watch. */
export interface Watch {
  readonly outer: Watch | undefined;
  readonly frame: Frame;
  readonly declarers: readonly Declarer[];
  readonly targets: readonly Selected[];
}

/** A value that a field may select. `type` is `undefined` for a nil element. */
export interface FieldValue {
  readonly type: SimpleType | undefined;
  readonly text: string;
  readonly context: ValueContext;
}

const NONE: readonly never[] = [];
/** A path with `.//` is followed from each element around that starts it, so nesting multiplies time and memory. */
const DEEPEST_NESTING = 1000;

/** The identity constraints of one document. */
export class IdentityConstraints {
  /** That of the innermost element that has one. */
  watch: Watch | undefined = undefined;
  private readonly tables: KeyTables;

  constructor(
    private readonly faults: Faults,
    private readonly log: UndoLog,
  ) {
    this.tables = new KeyTables(log);
  }

  /** Whether the element of `frame` has to be shown to `attribute`, `endTag` and `endElement`. */
  concerns(frame: Frame): boolean {
    return this.watch !== undefined && this.watch.frame === frame;
  }

  /** Starts an element, before its attributes. */
  startElement(frame: Frame): void {
    const own = frame.declaration?.identityConstraints ?? NONE;
    const around = this.watch !== undefined && this.watch.frame === frame.parent ? this.watch : undefined;
    if ((own.length > 0 || around !== undefined) && frame.type !== undefined) this.startWatch(frame, own, around);
  }

  /** Takes a valid attribute of the element, or one that the schema supplies. Without a type, it has no `value`. */
  attribute(name: DocumentName, value: FieldValue | undefined): void {
    const { frame, targets } = this.watch as Watch;
    for (const target of targets) {
      target.constraint.fields.forEach((path, index) => {
        if (!selects(path, target.frame, frame, name)) return;
        if (value) this.setField(target, index, value, frame, name.name);
        else this.reportUntyped(target.constraint, frame, name.name);
      });
    }
  }

  /** Ends the start tag, after which a key that lies in its attributes cannot come any more. */
  endTag(): void {
    const { frame, targets } = this.watch as Watch;
    for (const target of targets) {
      if (target.frame === frame && target.constraint.fields.every(isOnTag)) this.requireFields(target);
    }
  }

  /** Ends the element. `value` is `undefined` if its content is not simple, or not valid. */
  endElement(value: FieldValue | undefined): void {
    const { outer, frame, declarers, targets } = this.watch as Watch;
    for (const target of targets) {
      target.constraint.fields.forEach((path, index) => {
        if (selects(path, target.frame, frame)) this.setElementField(target, index, value, frame);
      });
      if (target.frame === frame) this.requireFields(target);
    }
    const innermost = declarers.at(-1);
    if (innermost?.frame === frame) {
      // Closing a table changes it, so all references come first.
      for (const scope of innermost.scopes.values()) this.resolveReferences(scope);
      for (const scope of innermost.scopes.values()) this.tables.close(scope.table);
    }
    this.watch = outer;
  }

  /** Notes that a fault hides an element, which may have held keys. */
  loseElement(): void {
    this.tables.loseElement();
  }

  private startWatch(frame: Frame, own: readonly IdentityConstraint[], around: Watch | undefined): void {
    let declarers = keep(around?.declarers ?? NONE, (open) => frame.depth - open.frame.depth <= open.index.reach);
    let targets = keep(around?.targets ?? NONE, (target) =>
      target.constraint.fields.some((path) => reaches(path, target.frame, frame)),
    );
    if (own.length > 0) {
      declarers = [...declarers, this.declare(frame, SelectorIndex.of(own))];
      limitNesting(declarers, ({ index }) => index.constraints[0], frame);
    }
    let selected: Selected[] | undefined;
    for (const declarer of declarers) {
      for (const constraint of declarer.index.selecting(declarer.frame, frame)) {
        const fields = constraint.fields.map(() => undefined);
        selected ??= [...targets];
        selected.push({
          constraint,
          frame,
          scope: scopeOf(declarer, constraint),
          faultsBefore: this.faults.count,
          fields,
        });
      }
    }
    if (selected !== undefined) {
      limitNesting(selected, ({ constraint }) => constraint, frame);
      targets = selected;
    }
    if (declarers.length + targets.length > 0) this.watch = { outer: this.watch, frame, declarers, targets };
  }

  private declare(frame: Frame, index: SelectorIndex): Declarer {
    const scopes = new Map<IdentityConstraint, ConstraintScope>();
    for (const constraint of index.linked) {
      const key = constraint.refer ?? constraint;
      const table = this.tables.open(key, frame, index.referred.has(key));
      scopes.set(constraint, { constraint, frame, table, references: new Map() });
    }
    return { frame, index, scopes };
  }

  private setElementField(target: Selected, index: number, value: FieldValue | undefined, frame: Frame): void {
    const { constraint } = target;
    if (frame.simpleType === undefined) this.reportUntyped(constraint, frame);
    else if (constraint.kind === 'key' && frame.declaration?.isNillable) {
      const problem = `${frame.name} is a field of ${describe(constraint)}, but is nillable`;
      this.faults.report([problem, 'In the schema, use xs:unique, or remove nillable.', 'required'], frame);
    } else if (value) this.setField(target, index, value, frame);
  }

  private reportUntyped(constraint: IdentityConstraint, frame: Frame, attributeName?: string): void {
    const problem = `${attributeName ?? frame.name} is a field of ${describe(constraint)}, but has no simple type`;
    this.faults.report(
      [problem, 'In the schema, declare it with a type such as string.', 'type'],
      frame,
      attributeName,
    );
  }

  private setField(target: Selected, index: number, value: FieldValue, frame: Frame, attributeName?: string): void {
    const { constraint, fields } = target;
    if (fields[index] !== undefined) {
      const problem = `${target.frame.name} has more than one ${constraint.fields[index].text}`;
      this.faults.report(
        [problem, `As a field of ${describe(constraint)}, it can come once.`, 'count', 1],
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

  private addRow(target: Selected, fields: readonly Field[], frame: Frame, attributeName?: string): void {
    const { constraint, table, references } = target.scope;
    // No field holds U+FFFE, since XML cannot.
    const key = tableKey(fields.map((field) => field.key).join('\ufffe'));
    if (constraint.refer) {
      if (table.own.has(key) || references.has(key)) return;
      checkRoom(references, 'references of one keyref', frame);
      // The keys of an object's fault lead on to the field, where there is just one and it is right there.
      const isOnly = fields.length === 1;
      this.log.put(references, key, {
        frame: target.frame,
        attributeName: isOnly && frame === target.frame ? attributeName : undefined,
        child: isOnly && frame.parent === target.frame ? frame : undefined,
        shown: detach(showValues(fields)),
      });
    } else if (table.own.has(key)) {
      const problem = `${target.frame.name} repeats the ${showFields(constraint)} ${showValues(fields)}`;
      const advice = `Within ${table.frame.name}, ${describe(constraint)} allows each value once.`;
      this.faults.report([problem, advice, 'unique'], frame, attributeName);
    } else {
      checkRoom(table.own, 'values of one key', frame);
      this.log.put(table.own, key, true);
    }
  }

  private requireFields({ constraint, scope, frame, fields, faultsBefore }: Selected): void {
    const missing = fields.indexOf(undefined);
    if (missing < 0) return;
    if (constraint.kind === 'key' && this.faults.count === faultsBefore) {
      const problem = `${frame.name} has no ${constraint.fields[missing].text}`;
      this.faults.report([problem, `Add it: it is a field of ${describe(constraint)}.`, 'required'], frame);
    }
    if (this.faults.count > faultsBefore && !constraint.refer) scope.table.isIncomplete = true;
  }

  private resolveReferences({ constraint, frame, table, references }: ConstraintScope): void {
    if (table.isIncomplete) return;
    for (const [key, reference] of references) {
      if (table.own.has(key) || table.inherited.get(key)) continue;
      const count = table.inherited.has(key) ? 'more than one' : 'no';
      const found = `${count} ${table.key.selector.text} in ${frame.name} has that ${showFields(table.key)}`;
      const problem = `${reference.frame.name} refers to ${reference.shown}, but ${found}`;
      this.faults.reportAt([problem, `By ${describe(constraint)}, exactly one must.`, 'reference'], reference);
    }
  }
}

/** Like `filter`, but most elements keep the whole list, and then share it. */
function keep<Item>(items: readonly Item[], isKept: (item: Item) => boolean): readonly Item[] {
  return items.every(isKept) ? items : items.filter(isKept);
}

function scopeOf({ frame, scopes }: Declarer, constraint: IdentityConstraint): ConstraintScope {
  let scope = scopes.get(constraint);
  if (scope === undefined) {
    scope = { constraint, frame, table: createTable(constraint, frame, undefined, false), references: new Map() };
    scopes.set(constraint, scope);
  }
  return scope;
}

function limitNesting<Item>(
  items: readonly Item[],
  constraintOf: (item: Item) => IdentityConstraint,
  frame: Frame,
): void {
  if (items.length <= DEEPEST_NESTING) return;
  const counts = new Map<IdentityConstraint, number>();
  for (const constraint of items.map(constraintOf)) {
    const count = (counts.get(constraint) ?? 0) + 1;
    counts.set(constraint, count);
    if (count <= DEEPEST_NESTING) continue;
    const problem = `More than ${DEEPEST_NESTING} elements that ${describe(constraint)} searches are inside one another`;
    throw new XMLError('limit-exceeded', problem, 'Nest them less deeply.', { path: pathOf(frame) });
  }
}

function hasKey(field: Field | undefined): field is Field {
  return field?.key !== undefined;
}

function describe({ name }: IdentityConstraint): string {
  return `the schema's rule ${quote(name.localName)}`;
}

function showFields({ fields }: IdentityConstraint): string {
  return fields.map(({ text }) => (text === '.' ? 'value' : text)).join(' and ');
}

function showValues(fields: readonly Field[]): string {
  return fields.map(({ text }) => quote(text)).join(' and ');
}
