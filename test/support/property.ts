/**
 * Parameters for `fc.assert`. Runs are seeded and quick; `npm run fuzz` sets FUZZ_SCALE to make them longer and
 * FUZZ_SEED to try other cases. A failure prints the seed that repeats it.
 */
export function propertyRuns(numRuns: number) {
  return { numRuns: numRuns * Number(process.env.FUZZ_SCALE ?? 1), seed: Number(process.env.FUZZ_SEED ?? 1) };
}
