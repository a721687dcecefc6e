/**
 * An immutable set of names, as a context of the checks needs; `undefined` is the empty one. It is a tree that
 * branches on the bits of a hash, so a set with one more name shares all but one path with the old one.
 */
export interface NameSet {
  readonly name: string;
  readonly branches: (NameSet | undefined)[];
}

/** Whether `set` holds `name`. */
export function hasName(set: NameSet | undefined, name: string): boolean {
  const hash = hashOf(name);
  let node = set;
  for (let bit = 0; node && node.name !== name; bit++) node = node.branches[(hash >>> bit) & 1];
  return node !== undefined;
}

/** A set of `name` and all that `set` holds. */
export function withName(set: NameSet | undefined, name: string): NameSet {
  const leaf: NameSet = { name, branches: [] };
  if (!set) return leaf;
  if (hasName(set, name)) return set;
  const hash = hashOf(name);
  const root = copyOf(set);
  for (let node = root, bit = 0; node !== leaf; bit++) {
    const side = (hash >>> bit) & 1;
    const next = node.branches[side];
    node.branches[side] = next ? copyOf(next) : leaf;
    node = node.branches[side];
  }
  return root;
}

function copyOf({ name, branches }: NameSet): NameSet {
  return { name, branches: [...branches] };
}

/** It is random, so that a document cannot have names that all share a path. No output depends on it. */
let seed: number | undefined;

function hashOf(name: string): number {
  seed ??= Math.random() * 2 ** 32;
  let hash = seed;
  for (let index = 0; index < name.length; index++) {
    hash = Math.imul(hash ^ name.charCodeAt(index), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}
