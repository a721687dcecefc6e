import type { EmitterChecks } from '../contracts/emitter.js';

const CHECK_NAMES = [
  'doctype',
  'element',
  'attribute',
  'enter',
  'text',
  'comment',
  'processingInstruction',
  'entityReference',
  'raw',
] as const;

/** A check that an emitter can have. */
export type CheckName = (typeof CHECK_NAMES)[number];

/** Runs `first`, which keeps no context, before each check of `second`. */
export function combineChecks(first: EmitterChecks, second: EmitterChecks): EmitterChecks {
  type Check = (context: unknown, first: unknown, second: unknown) => unknown;
  const combined: Record<string, unknown> = { top: second.top };
  for (const name of CHECK_NAMES) {
    const before = (first[name] as Check | undefined)?.bind(first);
    const after = (second[name] as Check | undefined)?.bind(second);
    const both: Check = (context, a, b) => {
      before?.(context, a, b);
      return after?.(context, a, b);
    };
    combined[name] = before && after ? both : (before ?? after);
  }
  return combined;
}
