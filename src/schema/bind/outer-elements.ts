// The object that a call is given, as a list of calls for each element in it.
import { XMLError } from '../../errors/errors.js';
import { requireMembers, withGetters } from '../../object/value-kinds.js';
import type { SchemaModel } from '../model/components.js';
import { PlainProof } from '../validate/plain-proof.js';
import { CallList, type Keys } from './call-list.js';
import { Children } from './children.js';
import type { ChildMember } from './mapping.js';
import { elementsCalled } from './outer-keys.js';
import { Recorder, type RecorderSettings } from './recorder.js';

/** The keys of the object that `caller` was given and their values, or what is wrong with that object. */
export type OuterEntries = readonly (readonly [key: string, value: unknown])[] | XMLError;

/** How a call takes the keys of its object. */
export interface OuterKeys {
  /** Whether they stand for the root of a document. */
  readonly areRoots: boolean;
  /** Whether a single element is worth trying to prove valid without the validator. */
  readonly triesProof: boolean;
  /** The element that a key stands for. It throws if there is none. */
  memberOf(key: string, value: unknown): ChildMember;
}

/** The elements of one call. */
export interface OuterElements {
  /** A list without a member has just the fault of a key. */
  readonly lists: readonly CallList[];
  /** Whether they are sure to be valid, their characters aside. */
  readonly isProved: boolean;
  /** Whether the calls may first be made at full speed, and again if that fails. */
  readonly canHurry: boolean;
}

/** Reads each member of `object` once. */
export function outerEntries(model: SchemaModel, object: unknown, caller: string): OuterEntries {
  try {
    const members = withGetters(requireMembers(object, caller), (key) => elementsCalled(model, key).length > 0);
    return Object.entries(members).filter(([, value]) => value !== undefined);
  } catch (error) {
    if (error instanceof XMLError) return error;
    throw error;
  }
}

/** Records the elements of `entries`, in the schema's order. A fault is among the calls, and is not thrown. */
export function recordElements(
  model: SchemaModel,
  entries: OuterEntries,
  { areRoots, triesProof, memberOf }: OuterKeys,
  settings: RecorderSettings,
): OuterElements {
  const lists: CallList[] = [];
  const children = new Children(settings.omitEmpty && !areRoots);
  const refuse = (error: unknown, keys: Keys): void => {
    if (!(error instanceof XMLError)) throw error;
    const calls = new CallList(model, undefined, undefined);
    calls.fault({ error, keys, attribute: undefined });
    lists.push(calls);
  };
  if (entries instanceof XMLError) refuse(entries, []);
  for (const [key, value] of entries instanceof XMLError ? [] : entries) {
    try {
      if (lists.length < settings.maxErrors) children.addAll(memberOf(key, value), value, [key]);
    } catch (error) {
      refuse(error, [key]);
    }
  }
  const first = children.inOrder();
  const isAlone = lists.length === 0 && first?.next === undefined;
  const declaration = triesProof && isAlone ? first?.member?.declarations[0] : undefined;
  const proof = declaration && new PlainProof(declaration);
  const recorder = new Recorder(model, settings);
  for (let child = first; child && !recorder.isDone; child = child.next) {
    lists.push(recorder.record(child, areRoots, proof));
  }
  const canHurry = lists.every(({ isRepeatable, hasFaults }) => isRepeatable && !hasFaults);
  return { lists, isProved: proof?.holds ?? false, canHurry };
}
