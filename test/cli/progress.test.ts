import type { WriteStream } from 'node:tty';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Progress } from '../../src/cli/progress.js';

test('progress shows only once the work has taken a while, and leaves no trace', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const written: string[] = [];
  const progress = new Progress({ columns: 80, write: (text: string) => written.push(text) } as unknown as WriteStream);
  progress.start('a.xml');
  progress.update(10, 100);
  progress.clear();
  expect(written).toEqual([]);

  vi.advanceTimersByTime(2000);
  progress.update(50, 100);
  progress.update(51, 100);
  progress.clear();
  expect(written).toEqual(['\r\x1b[Ka.xml 50%', '\r\x1b[K']);
});
