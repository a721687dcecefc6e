// Which keys of an object are required, and which exclude each other.
import { CONTENT_KEY } from '../../object/options.js';
import { countOccurrences, isLeaf, type Leaf, partsOf } from '../bind/child-order.js';
import type { Mapping } from '../bind/mapping.js';
import type { Particle } from '../model/components.js';

/** The keys for the children of an object. */
export interface Presence {
  /** Those that are in no choice, and whether each is required. */
  readonly keys: ReadonlyMap<string, boolean>;
  /** For each choice, its branches. */
  readonly choices: readonly (readonly Presence[])[];
}

/** TypeScript multiplies choices out. Past this many combinations, their keys are just optional. */
const MOST_COMBINATIONS = 256;
const NOTHING: Presence = { keys: new Map(), choices: [] };

/** The keys for the children of an object of `mapping`. */
export function presenceOf(mapping: Mapping): Presence {
  const particle = mapping.type.kind === 'complex' ? mapping.type.particle : undefined;
  if (mapping.content === 'mixed') return { keys: new Map([[CONTENT_KEY, false]]), choices: [] };
  if (particle === undefined || mapping.content !== 'elements') return NOTHING;
  const keysOf = (leaf: Leaf): string[] => [
    ...new Set(mapping.membersOf(leaf).map(({ place, key }) => (place === 'content' ? CONTENT_KEY : key))),
  ];
  // These may have moved to `#content`, so nothing can be promised of them.
  const movable = [...mapping.byKey.values()].flatMap((each) =>
    'place' in each && each.place === 'either' ? each.key : [],
  );
  const loose = movable.length > 0 ? [...movable, CONTENT_KEY] : [];
  const analysis = new Analysis(keysOf);
  const exact = analysis.of(particle, new Set(loose));
  const { keys, choices } = combinations(exact) > MOST_COMBINATIONS ? analysis.flat(particle, new Set(loose)) : exact;
  return { keys: new Map([...keys, ...loose.map((key) => [key, false] as const)]), choices };
}

class Analysis {
  constructor(private readonly keysOf: (leaf: Leaf) => readonly string[]) {}

  /** `settled` are the keys that a group further out has. */
  of(particle: Particle, settled: ReadonlySet<string>): Presence {
    const flat = this.flat(particle, settled);
    if (flat.keys.size < 2 || particle.max > 1) return flat;
    const once = { ...particle, min: 1 };
    let branches: Presence[];
    if (isLeaf(particle)) {
      branches = this.keysOf(particle).map((key) => ({
        keys: new Map(settled.has(key) ? [] : [[key, true]]),
        choices: [],
      }));
    } else if (particle.term.kind === 'choice') branches = partsOf(particle).map((part) => this.of(part, settled));
    else branches = [this.sequence(once, settled)];
    branches = branches.flatMap((branch) =>
      branch.keys.size === 0 && branch.choices.length === 1 ? branch.choices[0] : branch,
    );
    const filled = branches.filter(({ keys, choices }) => keys.size + choices.length > 0);
    const isOptional = particle.min === 0 || filled.length < branches.length;
    if (isOptional && !filled.some(allowsNothing)) filled.push(NOTHING);
    return filled.length === 1 ? filled[0] : { keys: new Map(), choices: [filled] };
  }

  /** The keys of a particle, as if none excluded another. */
  flat(particle: Particle, settled: ReadonlySet<string>): Presence {
    const counts = [...countOccurrences(particle, this.keysOf)].filter(([key]) => !settled.has(key));
    return { keys: new Map(counts.map(([key, { min }]) => [key, min > 0])), choices: [] };
  }

  /** A key that several parts have belongs to none of their choices. */
  private sequence(particle: Particle, settled: ReadonlySet<string>): Presence {
    const seen = new Set<string>();
    const shared = new Set(settled);
    for (const part of partsOf(particle)) {
      for (const key of this.flat(part, settled).keys.keys()) (seen.has(key) ? shared : seen).add(key);
    }
    const parts = partsOf(particle).map((part) => this.of(part, shared));
    const plain = new Set([...shared, ...parts.flatMap(({ keys }) => [...keys.keys()])]);
    const keys = [...this.flat(particle, settled).keys].filter(([key]) => plain.has(key));
    return { keys: new Map(keys), choices: parts.flatMap(({ choices }) => choices) };
  }
}

function allowsNothing({ keys, choices }: Presence): boolean {
  return ![...keys.values()].includes(true) && choices.every((branches) => branches.some(allowsNothing));
}

function combinations({ choices }: Presence): number {
  return choices.reduce(
    (product, branches) => product * branches.reduce((sum, each) => sum + combinations(each), 0),
    1,
  );
}
