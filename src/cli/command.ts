/** An option on the command line. Commands that share its name must agree on `value` and `repeats`. */
export interface Flag {
  /** What the help calls its value, such as `N`. A flag without one is a switch. */
  readonly value?: string;
  /** Whether each use adds a value. */
  readonly repeats?: true;
  /** One phrase for the help, which wraps it. */
  readonly help: string;
}

/** Flags by their names, without the dashes in front. */
export type Flags = Readonly<Record<string, Flag>>;

/** What a command line gave for each flag. */
export type FlagValues<Own extends Flags> = {
  readonly [Name in keyof Own]?: Own[Name] extends { repeats: true }
    ? string[]
    : Own[Name] extends { value: string }
      ? string
      : true;
};

/** Does what a command line asked for. What it throws is printed as a fault, with exit status 1. */
export type Work = () => Promise<void>;

/** One word after `xmlwright`. */
export interface Command<Own extends Flags = Flags> {
  /** What follows the name and the options, such as `PATH [files…]`. */
  readonly operands: string;
  /** One sentence for the help. */
  readonly summary: string;
  readonly flags: Own;
  /** Checks a command line, and opens no file. Whatever it throws is wrong usage, with exit status 2. */
  prepare(values: FlagValues<Own>, operands: readonly string[]): Work | Promise<Work>;
}

/** `command`, with the types of its values inferred from its flags. */
export function defineCommand<const Own extends Flags>(command: Command<Own>): Command {
  return command as Command;
}

/** The values of a flag that takes `KEY=VALUE`, by key. `form` is how the help shows it, such as `p=URI`. */
export function parsePairs(flag: string, form: string, words: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    words.map((word) => {
      const equals = word.indexOf('=');
      if (equals < 0) throw new Error(`${flag} takes ${form}, not "${word}".`);
      return [word.slice(0, equals), word.slice(equals + 1)];
    }),
  );
}
