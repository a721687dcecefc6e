// The children of an object that is being written, and the order in which they go out.
import { isEmptyValue } from '../../object/omit-empty.js';
import { applyToJSON, isPlainMembers, itemsOf, kindOf, type ValueKind } from '../../object/value-kinds.js';
import { isName } from '../../syntax/names.js';
import type { Keys, Way } from './call-list.js';
import type { ChildMember } from './mapping.js';
import { isList } from './value-forms.js';

/** A child that waits for its turn. Without a member, it is text or markup. */
export class Child {
  /** Most objects have one or two children. To spare each an array gains up to 9% on the row `schema.stringify`. */
  next: Child | undefined = undefined;

  constructor(
    readonly member: ChildMember | undefined,
    readonly value: unknown,
    /** That of the value, which is `undefined` for `null`. */
    readonly kind: ValueKind | undefined,
    readonly rank: number,
    readonly way: Way,
  ) {}
}

/** Collects siblings. */
export class Children {
  private first: Child | undefined = undefined;
  private last: Child | undefined = undefined;
  private isSorted = true;
  /** In `#content`, the rank of the last item. No later one goes before it, so the items keep their order. */
  private leastRank: number | undefined = undefined;

  /** With `omitsEmpty`, it passes over `''`, an empty list, and over `null` where there can be no nil. */
  constructor(private readonly omitsEmpty: boolean) {}

  /** Says that all that follows are the items of `#content`. */
  startContent(): void {
    this.leastRank = 0;
  }

  add(member: ChildMember | undefined, value: unknown, kind: Child['kind'], rank: number, way: Way): void {
    if (this.leastRank !== undefined) this.leastRank = Math.max(this.leastRank, rank);
    const child = new Child(member, value, kind, this.leastRank ?? rank, way);
    const { last } = this;
    if (last === undefined) this.first = child;
    else {
      last.next = child;
      if (child.rank < last.rank) this.isSorted = false;
    }
    this.last = child;
  }

  /**
   * Adds the child that `given` is, or each of those in it. Without `keys`, which lead to it, it stands under its
   * member's key in an object of its parent's type, where a member that repeats has an array.
   */
  addAll(member: ChildMember, given: unknown, keys?: Keys): void {
    const isPlain = isPlainMembers(given);
    const value = isPlain ? given : applyToJSON(given);
    const kind = isPlain ? 'members' : kindOrNil(value);
    if (kind !== 'list') this.addOne(member, value, kind, 0, keys);
    else {
      const items = Array.isArray(value) ? value : itemsOf(value as Iterable<unknown>);
      const isOneValue = (keys !== undefined || !member.isArray) && takesList(member) && !items.some(isNoListItem);
      if (isOneValue && !(this.omitsEmpty && items.length === 0)) this.addOne(member, items, kind, 0, keys);
      else this.addEach(member, items, keys);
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

  private addEach(member: ChildMember, items: readonly unknown[], keys: Keys | undefined): void {
    let count = 0;
    for (let index = 0; index < items.length; index++) {
      const value = applyToJSON(items[index]);
      if (value !== undefined && this.addOne(member, value, kindOrNil(value), count, keys ? [...keys, index] : index)) {
        count++;
      }
    }
  }

  /** `count` children of its name came before it. Returns false if it is left out. */
  private addOne(member: ChildMember, value: unknown, kind: Child['kind'], count: number, way: Way): boolean {
    if (this.omitsEmpty && isEmptyValue(value) && !(value === null && member.isNillable)) return false;
    this.add(member, value, kind, member.earlier === undefined ? member.rank : member.rankAt(count), way);
    return true;
  }
}

/** The kind of a value, or `undefined` for `null`. A `Map` counts as text, as which it is then refused. */
export function kindOrNil(value: unknown): Child['kind'] {
  if (value === null) return undefined;
  const kind = kindOf(value);
  return kind === 'list' && !isList(value) ? 'text' : kind;
}

/** Whether an array can be the one value of an element. */
function takesList(member: ChildMember): boolean {
  const form = member.name && member.mapping.form;
  return form !== undefined && (form.kind === 'list' || form.members.some(({ kind }) => kind === 'list'));
}

/** Whether a value can only be that of a whole element. */
function isNoListItem(value: unknown): boolean {
  return value === null || (kindOf(applyToJSON(value)) !== 'text' && !isName(value as object));
}
