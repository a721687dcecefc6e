// Runs one job of this folder, and loads no other.

/** Reads the file `input`, or makes `size` bytes or records. What it writes goes to the file `output`. */
export type Job = (task: { size: number; input: string; output: string }) => unknown;

const [path, size, input, output] = process.argv.slice(2);
const [module, name] = path.split('/');
const job: Job = (await import(`./${module}.js`))[name];
await job({ size: Number(size), input, output });
