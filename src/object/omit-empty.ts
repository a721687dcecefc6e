import { setOwn } from '../engine/records.js';
import { prefixDeclaredBy } from '../namespaces/bindings.js';
import { isAttributeKey } from './keys.js';
import type { ResolvedObjectOptions } from './options.js';
import { applyToJSON, FIRST_CIRCLE_SEARCH, itemsOf, kindOf, membersOf, refuseCircle } from './value-kinds.js';

type Members = Record<string, unknown>;

/** An object or a list that is being copied. */
interface OpenCopy {
  readonly original: unknown;
  /** The key that it stands under. An item has that of its list. */
  readonly key: string;
  readonly entries: readonly (readonly [key: string, value: unknown])[];
  next: number;
  readonly copy: Members | unknown[];
  /** Whether anything is kept, a namespace declaration aside. */
  hasContent: boolean;
  hasLostMember: boolean;
}

/** Whether `omitEmpty` leaves out a value, whatever else its element holds. */
export function isEmptyValue(value: unknown): boolean {
  return value === null || value === undefined || value === '';
}

/**
 * A copy of `object` for the option `omitEmpty`. An object that has lost all its members is left out in turn, but `{}`
 * is a way to ask for an empty element. With `isDocument` the root stays, since there has to be one.
 */
export function withoutEmpty(object: Members, options: ResolvedObjectOptions, isDocument: boolean): Members {
  const { attributePrefix, textKey } = options;
  const open = [startCopy('', object, false)];
  let nextSearch = FIRST_CIRCLE_SEARCH;
  const add = (key: string, value: unknown, isEmpty: boolean): void => {
    const parent = open[open.length - 1];
    const isAttribute = isAttributeKey(key, attributePrefix, textKey);
    const isDeclaration = isAttribute && prefixDeclaredBy(key.slice(attributePrefix.length)) !== undefined;
    const isRoot = isDocument && open.length === 1 && value !== undefined && key[0] !== '#';
    if (isEmpty && !isDeclaration && !isRoot) {
      parent.hasLostMember = true;
      return;
    }
    if (Array.isArray(parent.copy)) parent.copy.push(value);
    else setOwn(parent.copy, key, isRoot ? (value ?? '') : value);
    parent.hasContent ||= !isDeclaration;
  };
  for (;;) {
    const top = open[open.length - 1];
    if (top.next === top.entries.length) {
      if (open.length === 1) return top.copy as Members;
      open.pop();
      add(top.key, top.copy, !top.hasContent && (top.hasLostMember || Array.isArray(top.copy)));
      continue;
    }
    const [key, given] = top.entries[top.next++];
    const value = applyToJSON(given);
    const kind = isEmptyValue(value) || isAttributeKey(key, attributePrefix, textKey) ? 'text' : kindOf(value);
    // What writing refuses is passed on as it is.
    const isList = kind === 'list' && !(value instanceof Map) && !Array.isArray(top.copy);
    if (!isList && kind !== 'members') add(key, value, isEmptyValue(value));
    else if (open.push(startCopy(key, value as object, isList)) >= nextSearch) {
      refuseCircle(open.map(({ original }) => original));
      nextSearch *= 2;
    }
  }
}

function startCopy(key: string, original: object, isList: boolean): OpenCopy {
  const entries = isList
    ? itemsOf(original as Iterable<unknown>).map((item) => [key, item] as const)
    : Object.entries(membersOf(original));
  return { original, key, entries, next: 0, copy: isList ? [] : {}, hasContent: false, hasLostMember: false };
}
