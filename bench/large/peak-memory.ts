// Loaded before a program by `--import`. At its exit, writes the peak memory in megabytes to descriptor 3.
import { readFileSync, writeSync } from 'node:fs';

/** On Linux, maxRSS starts from the size of the parent process, so it can be far too high. */
function peakKibibytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

process.on('exit', () => writeSync(3, `${(peakKibibytes() * 1024) / 1e6}`));
