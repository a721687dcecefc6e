import { Spellings } from '../../datatypes/wording.js';
import type { AttributeUse, SchemaElement, Wildcard } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';

type Candidates = Iterable<SchemaElement | Wildcard | AttributeUse>;

const known = new WeakMap<Candidates, Alternatives>();

/** The elements or attributes that may stand at some place, ready to be listed in messages. */
export class Alternatives {
  readonly wildcards: Wildcard[] = [];
  private readonly names: ComponentName[] = [];
  private readonly spellings: Spellings;

  constructor(candidates: Candidates) {
    for (const candidate of candidates) {
      if ('attribute' in candidate) this.names.push(candidate.attribute);
      else if (candidate.kind === 'wildcard') this.wildcards.push(candidate);
      else if (!candidate.isAbstract) this.names.push(candidate);
    }
    this.spellings = new Spellings(this.names.map(({ localName }) => localName));
  }

  /** The first with this local name. */
  namesake(localName: string): ComponentName | undefined {
    const index = this.spellings.indexOf(localName);
    return index === undefined ? undefined : this.names[index];
  }

  /** `a, b or c`: first the name that `found` probably means, and `last` at the end. */
  list(found: string, show: (name: ComponentName) => string, last: readonly string[]): string {
    return this.spellings.list(found, (_, index) => show(this.names[index]), last);
  }
}

/** Made once for a list of the model, so that a fault costs the same however many alternatives there are. */
export function alternativesOf(candidates: Candidates): Alternatives {
  let alternatives = known.get(candidates);
  if (alternatives === undefined) {
    alternatives = new Alternatives(candidates);
    known.set(candidates, alternatives);
  }
  return alternatives;
}
