import { readFileSync } from 'node:fs';

/** An entry point of the package. */
export interface Entry {
  /** What a user imports, such as `xmlwright/node`. */
  readonly specifier: string;
  /** Its source without the extension, which is also its path below `dist`. */
  readonly stem: string;
}

const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The entry points that package.json exports. The build, the API report and the tests all go by this list. */
export const ENTRIES: readonly Entry[] = Object.entries<{ default?: string }>(exports).flatMap(([path, files]) =>
  files.default ? { specifier: name + path.slice(1), stem: files.default.replace(/^\.\/dist\/|\.js$/g, '') } : [],
);
