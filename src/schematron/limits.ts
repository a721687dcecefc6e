import { XMLError, type XMLErrorDetails } from '../errors/errors.js';

/** Each limit, far above what a published rule set needs, and what it counts. */
const LIMITS = {
  includes: [1000, 'includes'],
  nesting: [200, 'levels of elements, includes and extends'],
  elements: [500_000, 'elements, once includes, abstract patterns and abstract rules are expanded'],
  characters: [50_000_000, 'characters of expressions and messages, once abstract patterns and rules are expanded'],
  calls: [400, 'calls of functions and variables inside each other'],
} as const;

/** Throws `limit-exceeded` if `amount` is past a limit. `place` is asked for only then. */
export function checkLimit(
  name: keyof typeof LIMITS,
  amount: number,
  place?: { readonly place: XMLErrorDetails },
): void {
  const [most, counted] = LIMITS[name];
  if (amount <= most) return;
  const problem = `The rules have more than ${most.toLocaleString('en')} ${counted}`;
  const details = place?.place ?? { xpathCode: 'XPDY0130' };
  throw new XMLError('limit-exceeded', problem, 'Look for something that refers to itself, or doubles.', details);
}

/** Counts what the rule sets of one call come to. */
export class Budget {
  private readonly spent = { includes: 0, elements: 0, characters: 0 };

  spend(name: 'includes' | 'elements' | 'characters', amount: number, at: { readonly place: XMLErrorDetails }): void {
    this.spent[name] += amount;
    checkLimit(name, this.spent[name], at);
  }
}
