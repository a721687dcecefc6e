import { createReader, type ReaderOptions } from '../index.js';
import { isWritableBinding } from '../namespaces/bindings.js';
import { type Flags, type FlagValues, parsePairs } from './command.js';

/** The flags of every command that reads documents. */
export const INPUT_FLAGS = {
  'input-encoding': { value: 'E', help: 'read in this encoding, whatever the file declares' },
  prefix: { value: 'p=URI', repeats: true, help: 'assume a binding that the file lacks' },
} as const satisfies Flags;

/** The flag of a command that can do with a damaged document. */
export const RECOVER_FLAG = {
  recover: { help: 'repair what is not well-formed, and report each repair on standard error' },
} as const satisfies Flags;

/** The flag of a command that takes a path. */
export const NS_FLAG = {
  ns: { value: 'p=URI', repeats: true, help: 'match p in PATH by namespace; =URI is for names without a prefix' },
} as const satisfies Flags;

/** What a command line gave for the flags that say how to read. */
export type ReadingValues = FlagValues<typeof INPUT_FLAGS & typeof RECOVER_FLAG>;

/** The flag that stands for each of the reader's options, where one does. */
export const FLAG_OF_OPTION: ReadonlyMap<string, string> = new Map([
  ['allowSHA1', 'allow-sha1'],
  ['encoding', 'input-encoding'],
  ['namespaces', 'ns'],
  ['prefixes', 'prefix'],
  ['recover', 'recover'],
]);

/** The reader's options that `INPUT_FLAGS` ask for. */
export function inputOptionsOf({ 'input-encoding': encoding, prefix }: ReadingValues): ReaderOptions {
  const options = { encoding, ...(prefix && { prefixes: parsePairs('--prefix', 'p=URI', prefix) }) };
  // The reader is the judge of its options, and should speak before any file is opened.
  createReader('', options);
  return options;
}

/** The option `namespaces` that `NS_FLAG` asks for. */
export function namespacesOf({ ns }: FlagValues<typeof NS_FLAG>): Record<string, string> | undefined {
  const namespaces = ns && parsePairs('--ns', 'p=URI', ns);
  const wrong = Object.entries(namespaces ?? {}).find(([prefix, uri]) => !isWritableBinding(prefix, uri));
  if (wrong) throw new Error(`--ns takes a prefix and a URI that XML can bind, not "${wrong.join('=')}".`);
  return namespaces;
}
