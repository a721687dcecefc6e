import { XMLError } from '../../src/index.js';

/** All that an async iterable gives. */
export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The `XMLError` that `call` throws. */
export function faultOf(call) {
  try {
    call();
  } catch (error) {
    if (error instanceof XMLError) return error;
    throw error;
  }
  throw new Error('Nothing was thrown');
}
