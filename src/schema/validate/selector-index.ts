import type { IdentityConstraint } from '../model/components.js';
import type { Frame } from './frame.js';
import { selects } from './identity-paths.js';

/** The selectors that end in the same local names, as a trie that is walked from an element to its ancestors. */
class Ending {
  /** The indexes of the constraints with a path that has no more steps. */
  readonly complete: number[] = [];
  /** By the local name of the step before, or by `undefined` where that takes any. */
  readonly before = new Map<string | undefined, Ending>();
}

const NONE: readonly never[] = [];
const indexes = new WeakMap<readonly IdentityConstraint[], SelectorIndex>();

/** The identity constraints of one declaration, such that those which select nothing cost nothing. */
export class SelectorIndex {
  /** How far below the declaring element a selector can lead. */
  readonly reach: number = 0;
  /** The keyrefs, and the keys that some keyref refers to. Their tables pass values to each other. */
  readonly linked: readonly IdentityConstraint[];
  /** The keys that its own keyrefs refer to. */
  readonly referred: ReadonlySet<IdentityConstraint>;
  private readonly root = new Ending();

  private constructor(readonly constraints: readonly IdentityConstraint[]) {
    this.linked = constraints.filter(({ refer, isReferred }) => refer !== undefined || isReferred);
    this.referred = new Set(constraints.flatMap(({ refer }) => refer ?? []));
    for (const [index, { selector }] of constraints.entries()) {
      for (const { isAnyDepth, steps } of selector.branches) {
        this.reach = Math.max(this.reach, isAnyDepth ? Infinity : steps.length);
        let ending = this.root;
        for (const { localName } of [...steps].reverse()) {
          if (!ending.before.has(localName)) ending.before.set(localName, new Ending());
          ending = ending.before.get(localName) as Ending;
        }
        ending.complete.push(index);
      }
    }
  }

  /** The index of the `identityConstraints` of a declaration. */
  static of(constraints: readonly IdentityConstraint[]): SelectorIndex {
    let index = indexes.get(constraints);
    if (index === undefined) {
      index = new SelectorIndex(constraints);
      indexes.set(constraints, index);
    }
    return index;
  }

  /** The constraints whose selector leads from `start` to `frame`, in the schema's order. */
  selecting(start: Frame, frame: Frame): readonly IdentityConstraint[] {
    const { root } = this;
    if (root.complete.length === 0 && !root.before.has(frame.localName) && !root.before.has(undefined)) return NONE;
    let found: number[] = [];
    let endings = [root];
    for (let open = frame; endings.length > 0; open = open.parent as Frame) {
      const earlier: Ending[] = [];
      for (const { complete, before } of endings) {
        for (const index of complete) found.push(index);
        if (open === start || before.size === 0) continue;
        const named = before.get(open.localName);
        const any = before.get(undefined);
        if (named) earlier.push(named);
        if (any) earlier.push(any);
      }
      endings = earlier;
    }
    if (found.length > 1) found = [...new Set(found)].sort((a, b) => a - b);
    return found.map((index) => this.constraints[index]).filter(({ selector }) => selects(selector, start, frame));
  }
}
