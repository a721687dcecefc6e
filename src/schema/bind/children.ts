// The children of an object that is being written, and the order in which they go out.
import { kindOf, misplacedValue, type ValueKind } from '../../object/value-kinds.js';
import { isName } from '../../syntax/names.js';
import type { ChildMember } from './mapping.js';

/** A child that waits for its turn. Without a member, it is text or markup. */
export class Child {
  /** A chain costs less than an array for each object, most of which have one or two children. */
  next: Child | undefined = undefined;

  constructor(
    readonly member: ChildMember | undefined,
    readonly value: unknown,
    /** That of the value, which is `undefined` for `null`. */
    readonly kind: ValueKind | undefined,
    readonly rank: number,
  ) {}
}

/** Collects siblings. */
export class Children {
  private first: Child | undefined = undefined;
  private last: Child | undefined = undefined;
  private isSorted = true;
  /** In `#content`, the rank of the last item. No later one goes before it, so the items keep their order. */
  private leastRank: number | undefined = undefined;

  /** Says that all that follows are the items of `#content`. */
  startContent(): void {
    this.leastRank = 0;
  }

  add(member: ChildMember | undefined, value: unknown, kind: Child['kind'], rank: number): void {
    if (this.leastRank !== undefined) this.leastRank = Math.max(this.leastRank, rank);
    const child = new Child(member, value, kind, this.leastRank ?? rank);
    const { last } = this;
    if (last === undefined) this.first = child;
    else {
      last.next = child;
      if (child.rank < last.rank) this.isSorted = false;
    }
    this.last = child;
  }

  /** Adds the child that `value` is, or each of those in it. Under `isKeyed`, a member that repeats has an array. */
  addAll(member: ChildMember, value: unknown, isKeyed: boolean): void {
    const kind = kindOrNil(value);
    if (kind !== 'list') this.addOne(member, value, kind, 0);
    else if ((isKeyed && member.isArray) || !takesList(member)) this.addEach(member, value as Iterable<unknown>);
    else {
      const items = Array.from(value as Iterable<unknown>);
      if (items.some(isNoListItem)) this.addEach(member, items);
      else this.addOne(member, items, kind, 0);
    }
  }

  /** The first in the schema's order, which leads to the others. Those of one rank stay as they were added. */
  inOrder(): Child | undefined {
    if (this.isSorted) return this.first;
    const all: Child[] = [];
    for (let child = this.first; child; child = child.next) all.push(child);
    for (const [index, child] of all.sort((a, b) => a.rank - b.rank).entries()) child.next = all[index + 1];
    return all[0];
  }

  private addEach(member: ChildMember, values: Iterable<unknown>): void {
    let index = 0;
    for (const value of values) if (value !== undefined) this.addOne(member, value, kindOrNil(value), index++);
  }

  private addOne(member: ChildMember, value: unknown, kind: Child['kind'], index: number): void {
    if (member.name === undefined && kind !== 'markup') {
      throw misplacedValue(value, member.key, 'Give an XMLElement, such as parseXML returns, or a template.');
    }
    this.add(member, value, kind, member.earlier === undefined ? member.rank : member.rankAt(index));
  }
}

function kindOrNil(value: unknown): Child['kind'] {
  return value === null ? undefined : kindOf(value);
}

/** Whether an array can be the one value of an element. */
function takesList(member: ChildMember): boolean {
  const form = member.name && member.mapping.form;
  return form !== undefined && (form.kind === 'list' || form.members.some(({ kind }) => kind === 'list'));
}

/** Whether a value can only be that of a whole element. */
function isNoListItem(value: unknown): boolean {
  return value === null || (kindOf(value) !== 'text' && !isName(value as object));
}
