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

/** Node's module `buffer`, if this is Node. */
export const nodeBuffers = () => nodeProcess()?.getBuiltinModule?.('buffer');

interface NodeBuffers {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  transcode(bytes: Uint8Array, from: 'utf8', to: 'utf16le'): { toString(encoding: 'utf16le'): string };
}

/** Below this, the calls into Node's transcoder cost more than they save. */
const SHORTEST_TRANSCODED = 2048;

/**
 * Node's `buffer` module, where its `transcode` is the quicker way to decode `utf8`. One byte beyond ASCII puts
 * `TextDecoder` on a path that is four to ten times slower: 30% of the benchmark's `read`, `namespaced`.
 */
export function nodeTranscoderFor(utf8: Uint8Array): NodeBuffers | undefined {
  const native = utf8.length < SHORTEST_TRANSCODED ? undefined : nodeBuffers();
  return native?.transcode ? native : undefined;
}
