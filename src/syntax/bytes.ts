/** All of `chunks` in new memory. */
export function concatenate(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    all.set(chunk, at);
    at += chunk.length;
  }
  return all;
}

let decoder: InstanceType<typeof TextDecoder> | undefined;

/** The characters of UTF-8 that is known to be whole, a byte order mark included. */
export function decode(utf8: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
  return decoder.decode(utf8);
}
