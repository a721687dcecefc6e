import type { FullEmitter, StartTag } from '../contracts/emitter.js';
import type { TraceEvent } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { type EventName, emitterOf, send } from './forwarding.js';

/** Tells `trace` of each event, and then of the output that it gave. */
export function traceEmitter(inner: FullEmitter, trace: (event: TraceEvent) => void, output: Output): FullEmitter {
  output.observer = (bytes) => trace({ type: 'output', bytes });
  return emitterOf((name) => (first, second) => {
    const event = describe(name, first, second);
    if (event) trace(event);
    send(inner, name, first, second);
    output.passOn();
  });
}

function describe(type: EventName, first: unknown, second: unknown): TraceEvent | undefined {
  switch (type) {
    case 'startDocument':
    case 'endDocument':
      return { type };
    case 'startElement':
      // The method writes the attributes after the trace has seen them, so that gets copies.
      return {
        type,
        name: (first as StartTag).name,
        attributes: (first as StartTag).attributes.map((it) => ({ ...it })),
      };
    case 'doctype':
    case 'endElement':
      return { type, name: (first as StartTag).name };
    case 'entityReference':
      return { type, name: first as string };
    case 'processingInstruction':
      return { type, name: first as string, text: second as string };
    case 'text':
      return { type: 'characters', text: first as string };
    case 'space':
    case 'cdata':
    case 'comment':
    case 'raw':
      return { type, text: first as string };
    default:
      return undefined;
  }
}
