import type { WorkloadName } from '../workloads.js';

/** The speed of one contender as a multiple of the fastest of some others. They are named by their labels. */
export interface Ratio {
  readonly of: string;
  readonly to: string | readonly string[];
  /** Whether `of` does all that `to` does and more, so that a ratio above 1 shows a fault in the measurement. */
  readonly doesMore?: boolean;
}

/** Contenders that do the same job, and must give the same result. */
export interface Group {
  readonly title: string;
  readonly workloads: readonly WorkloadName[];
  /** By label, the `module/export` in the folder contenders. */
  readonly contenders: Readonly<Record<string, string>>;
  readonly ratios: readonly Ratio[];
  /** Whether to time loading and the first run of a new process, instead of a warm one. */
  readonly isCold?: boolean;
}
