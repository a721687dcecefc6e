import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';

/** An option: its default, a test of a value, and what to say if that fails. */
export type OptionRule = readonly [fallback: unknown, accepts: (value: unknown) => boolean, expected: string];

/** The key under which another part of this package passes options that users do not have. They are not checked. */
export const INTERNAL_OPTIONS: unique symbol = Symbol('internalOptions');

/** The options that a factory takes. */
export class OptionSet<Resolved> {
  private readonly defaults: Resolved;

  /** `group` goes before each name in messages. */
  constructor(
    private readonly rules: Readonly<Record<keyof Resolved, OptionRule>>,
    private readonly group = '',
  ) {
    const entries = Object.entries<OptionRule>(rules).map(([name, [fallback]]) => [name, fallback]);
    this.defaults = Object.fromEntries(entries);
  }

  with<More>(rules: Readonly<Record<keyof More, OptionRule>>): OptionSet<Resolved & More> {
    return new OptionSet<Resolved & More>({ ...this.rules, ...rules } as Record<keyof (Resolved & More), OptionRule>);
  }

  /** The set of just these options. */
  only<Name extends keyof Resolved>(...names: Name[]): OptionSet<Pick<Resolved, Name>> {
    return new OptionSet(Object.fromEntries(names.map((name) => [name, this.rules[name]])) as Record<Name, OptionRule>);
  }

  /** Checks `options` and fills in the defaults. */
  resolve(options: unknown): Resolved {
    if (options === undefined) return this.defaults;
    if (!isRecord(options)) throw invalidOption(`Options cannot be ${quote(options)}`, 'Give an object.');
    const { rules, group } = this;
    const resolved = { ...this.defaults } as Record<string, unknown>;
    for (const name of Object.keys(options)) {
      // The copy is what is checked, since a getter need not give the same twice.
      const value = copyOption(name, options[name]);
      if (!Object.hasOwn(rules, name)) {
        throw invalidOption(
          `There is no option ${quote(group + name)}`,
          `Use one of ${Object.keys(rules).join(', ')}.`,
        );
      }
      if (value === undefined) continue;
      const [, accepts] = rules[name as keyof Resolved];
      if (!accepts(value)) throw wrongEntry(group + name, value, rules[name as keyof Resolved]);
      resolved[name] = value;
    }
    const internal = (options as { [INTERNAL_OPTIONS]?: object })[INTERNAL_OPTIONS];
    return (internal ? Object.assign(resolved, internal) : resolved) as Resolved;
  }
}

/** The value of an option on its way in or out, such that the user's later changes to it do not count. */
export function copyOption(name: string, value: unknown): unknown {
  if (Array.isArray(value)) return [...value];
  return (name === 'prefixes' || name === 'characterMap') && isRecord(value) ? { ...value } : value;
}

/** Like `wrongValue`, but of an option that takes a record it names the first entry that is wrong. */
function wrongEntry(name: string, value: unknown, [, accepts, expected]: OptionRule): XMLError {
  const entry =
    isRecord(value) && accepts({}) && Object.entries(value).find(([key, item]) => !accepts({ [key]: item }));
  if (!entry) return wrongValue(name, value, expected);
  return invalidOption(`The option ${name} cannot have ${quote(entry[1])} for ${quote(entry[0])}`, `Give ${expected}.`);
}

/** The rule of an option that is true or false. */
export function flag(fallback?: boolean): OptionRule {
  return [fallback, (value) => typeof value === 'boolean', 'true or false'];
}

/** The error for options that cannot be used. */
export function invalidOption(problem: string, advice: string): XMLError {
  return new XMLError('invalid-option', problem, advice);
}

/** The error for a value that the option `name` does not take. */
export function wrongValue(name: string, value: unknown, expected: string): XMLError {
  return invalidOption(`The option ${name} cannot be ${quote(value)}`, `Give ${expected}.`);
}
