// What only some platforms have. It is looked up at first use and never imported, so a browser needs no stand-in.

/** Node's `process`, if this is Node. Edge runtimes and bundlers have look-alikes whose functions throw. */
export function nodeProcess(): NodeJS.Process | undefined {
  const { process } = globalThis;
  return process?.versions?.node ? process : undefined;
}

/** A decoder that keeps a byte order mark. Jest's jsdom hides the global, but not Node's. */
export function createTextDecoder(label: string, fatal = true): TextDecoder {
  const { TextDecoder } = globalThis.TextDecoder ? globalThis : (nodeProcess()?.getBuiltinModule('util') ?? globalThis);
  return new TextDecoder(label, { fatal, ignoreBOM: true }) as TextDecoder;
}
