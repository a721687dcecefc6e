import { concatenate } from '../engine/bytes.js';
import { createTextDecoder } from '../engine/platform.js';
import { type Decoder, DecodingError, WRONG_BYTES } from './decoder.js';

const GREATER_THAN = 0x3e;
/** The bytes of the longest character. */
const HELD = 4;

/** A decoder over the platform's `TextDecoder`, if that knows `label`. */
export function createPlatformDecoder(label: string, isLenient: boolean): Decoder | undefined {
  try {
    const decoder = new PlatformDecoder(label);
    // Its own labels for Unicode name no byte order that we could check.
    if (decoder.name.startsWith('UTF-')) return undefined;
    return isLenient ? createLenientDecoder(label, decoder.name) : decoder;
  } catch {
    return undefined;
  }
}

/** U+FFFD can be genuine in GB18030, so it counts as wrong bytes only once a strict decoder has failed. */
function createLenientDecoder(label: string, name: string): Decoder {
  const lenient = createTextDecoder(label, false);
  let held = new Uint8Array(0);
  let strict: TextDecoder | undefined = createTextDecoder(label);
  return {
    name,
    decode(chunk, isLast) {
      // Node sizes its output by the chunk, and throws if a tiny one shows the bytes before it to be wrong. So a few
      // wait for the next chunk, except after a `>`, where an event may be due.
      const all = held.length === 0 ? chunk : concatenate([held, chunk]);
      const length = isLast || all.at(-1) === GREATER_THAN ? all.length : all.length < 2 * HELD ? 0 : all.length - HELD;
      const bytes = all.subarray(0, length);
      held = new Uint8Array(all.subarray(length));
      const text = lenient.decode(bytes, { stream: !isLast });
      try {
        strict?.decode(bytes, { stream: !isLast });
      } catch {
        strict = undefined;
      }
      return strict ? text : text.replaceAll('\ufffd', WRONG_BYTES);
    },
  };
}

/**
 * `TextDecoder` does not say where a fault is, and the state of an encoding such as ISO-2022-JP cannot be copied. So
 * a second decoder follows one chunk behind, to go through a faulty chunk byte by byte.
 */
class PlatformDecoder implements Decoder {
  readonly name: string;
  private readonly leader: TextDecoder;
  private readonly follower: TextDecoder;
  private lastByte = 0;

  constructor(label: string) {
    this.leader = createTextDecoder(label);
    this.follower = createTextDecoder(label);
    this.name = this.leader.encoding.toUpperCase().replace('WINDOWS', 'windows').replace('SHIFT', 'Shift');
  }

  decode(bytes: Uint8Array, isLast: boolean): string {
    let text: string;
    try {
      text = this.leader.decode(bytes, { stream: !isLast });
    } catch {
      throw this.findFault(bytes);
    }
    if (!isLast) this.follower.decode(bytes, { stream: true });
    this.lastByte = bytes.at(-1) ?? this.lastByte;
    return text;
  }

  private findFault(bytes: Uint8Array): DecodingError {
    let decoded = '';
    for (let at = 0; at < bytes.length; at++) {
      try {
        decoded += this.follower.decode(bytes.subarray(at, at + 1), { stream: true });
      } catch {
        return new DecodingError(this.name, decoded, bytes[at], false);
      }
    }
    return new DecodingError(this.name, decoded, bytes.at(-1) ?? this.lastByte, true);
  }
}
