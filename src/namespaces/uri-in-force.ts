import { bindingsInForce, type Declarations } from '../contracts/internal-cursor.js';

/** More bindings than this on one element are looked up in a map. */
const MOST_SEARCHED = 16;
const bindingMaps = new WeakMap<Declarations, ReadonlyMap<string, string>>();

/** The innermost binding of `prefix` in `declarations`: `''` where it is undeclared, or is the absent default. */
export function uriInForce(declarations: Declarations | undefined, prefix: string): string | undefined {
  for (let level = declarations; level; level = level.outer) {
    if (level.bindings.length <= MOST_SEARCHED) {
      for (const binding of level.bindings) if (binding.prefix === prefix) return binding.uri;
      continue;
    }
    if (!bindingMaps.has(level)) bindingMaps.set(level, bindingsInForce({ ...level, outer: undefined }));
    const uri = bindingMaps.get(level)?.get(prefix);
    if (uri !== undefined) return uri;
  }
  return prefix === '' ? '' : undefined;
}
