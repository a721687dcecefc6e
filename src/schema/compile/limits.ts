// What a schema may cost. Each limit is far above what real schemas need, and is met within about a second.
import { XMLError } from '../../errors/errors.js';

/** Each limit, and what passes it. */
const LIMITS = {
  documents: [10_000, 'The schema has more than # documents'],
  chain: [1000, 'A chain of includes and imports is longer than # documents'],
  size: [128 * 2 ** 20, 'The documents of the schema have more than # characters'],
  expansion: [8 * 2 ** 20, 'The entities in the documents of the schema expand to more than # characters'],
  depth: [500, 'Groups, derived types or substitution groups are nested more than # deep'],
  particles: [200_000, 'With its groups written out, the content of this type has more than # parts'],
  work: [5_000_000, 'Compiling the schema takes more than # steps'],
} as const;

/** Where a fault is reported. */
export interface FaultSite {
  locate(error: XMLError): XMLError;
}

/** Throws `limit-exceeded` if `amount` passes the limit. */
export function checkLimit(limit: keyof typeof LIMITS, amount: number, site: FaultSite | undefined): void {
  if (amount <= LIMITS[limit][0]) return;
  const [most, problem] = LIMITS[limit];
  const advice = 'No ordinary schema comes near that: look for a part that repeats itself without end, or doubles.';
  const error = new XMLError('limit-exceeded', problem.replace('#', String(most)), advice);
  throw site ? site.locate(error) : error;
}

/** Counts the work that can grow faster than the schema's text, such as the attributes that types inherit. */
export class Budget {
  private work = 0;

  spend(work: number, site: FaultSite): void {
    this.work += work;
    checkLimit('work', this.work, site);
  }
}
