// Everyday XPath queries on a parsed document of 2 MB. Each engine has its own tree, and compiles a query once.
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { DOMParser } from '@xmldom/xmldom';
import fontoxpath from 'fontoxpath';
import { XmlDocument, type XmlElement, XmlXPath } from 'libxml2-wasm';
import { parseXmlDocument } from 'slimdom';
import { parseXML } from 'xmlwright';
import { compileXPath } from 'xmlwright/xpath';
import { printTable } from './markdown.js';
import { ORDER_QUERIES, type Query, shopDocument } from './shop.js';
import { spreadOf } from './statistics.js';

/** Parses a document. A query then gives its number, the number of its nodes, or its sum over the orders. */
type Engine = (text: string) => (query: Query) => () => number;

interface ParsedXPath {
  evaluateNumber(options: { node: unknown }): number;
  select(options: { node: unknown }): unknown[];
}

const ORDERS = 5000;
const SAMPLE_MS = 50;
const WARM_UP_MS = 300;
/** A query that takes longer is timed only once. */
const SLOW_MS = 1000;
/** A query that takes longer is stopped, and counts as taking this long. */
const LONGEST_MS = 5000;
const ALL_ORDERS = '/shop/orders/order';

function engine<Node, Compiled>(
  compile: (text: string) => Compiled,
  nodes: (query: Compiled, node: Node) => Node[],
  number: (query: Compiled, node: Node) => number,
  parse: (text: string) => Node,
  ordersIn = (root: Node): Node[] => nodes(compile(ALL_ORDERS), root),
): Engine {
  return (text) => {
    const root = parse(text);
    const orders = ordersIn(root);
    return ({ xpath, gives }) => {
      const query = compile(xpath);
      if (gives === 'nodes') return () => nodes(query, root).length;
      if (gives === 'a number') return () => number(query, root);
      return () => orders.reduce((total, order) => total + number(query, order), 0);
    };
  };
}

const ENGINES: Readonly<Record<string, Engine>> = {
  xmlwright: engine(
    compileXPath,
    (query, node: ReturnType<typeof parseXML>) => node.findAll(query),
    (query, node) => query.number(node),
    parseXML,
  ),
  xpath: engine<unknown, ParsedXPath>(
    // The package's types leave out `parse`.
    (text) => createRequire(import.meta.url)('xpath').parse(text),
    (query, node) => query.select({ node }),
    (query, node) => query.evaluateNumber({ node }),
    (text) => new DOMParser().parseFromString(text, 'text/xml'),
    (root) => Array.from((root as Document).getElementsByTagName('order')),
  ),
  fontoxpath: engine<unknown, string>(
    // It keeps what it has compiled.
    (text) => text,
    (query, node) => fontoxpath.evaluateXPathToNodes(query, node),
    (query, node) => fontoxpath.evaluateXPathToNumber(query, node),
    parseXmlDocument,
  ),
  'libxml2-wasm': engine<XmlElement, XmlXPath>(
    (text) => XmlXPath.compile(text),
    (query, node) => node.find(query) as XmlElement[],
    (query, node) => node.eval(query) as number,
    (text) => XmlDocument.fromString(text).root,
  ),
};

/** The mean time of a run, over at least `milliseconds`, and its result. */
function sample(run: () => number, milliseconds: number): [time: number, result: number] {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    const result = run();
    const time = performance.now() - start;
    if (time >= milliseconds) return [time / runs, result];
  }
}

/** `sample`, or `undefined` for a run that had to be stopped. */
function warmUp(run: () => number): ReturnType<typeof sample> | undefined {
  try {
    return runInNewContext('warm()', { warm: () => sample(run, WARM_UP_MS) }, { timeout: LONGEST_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}

/** The median time of each run. They take turns. */
function race(label: string, runs: readonly (() => number)[], rounds: number): number[] {
  const first = runs.map(warmUp);
  if (new Set(first.flatMap((each) => each?.[1].toPrecision(10) ?? [])).size > 1)
    throw new Error(`The results of "${label}" differ`);
  const times = runs.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of runs.entries()) {
      const firstTime = first[index]?.[0] ?? LONGEST_MS;
      times[index].push(firstTime > SLOW_MS ? firstTime : sample(run, SAMPLE_MS)[0]);
    }
  }
  return times.map((each) => spreadOf(each).median);
}

/** Prints the time of each query in each engine, and the geometric means of the ratios. */
export function measureXPath(rounds: number, includes: (label: string) => boolean): void {
  const text = shopDocument(ORDERS);
  const labels = Object.keys(ENGINES).filter((label) => label === 'xmlwright' || includes(label));
  const engines = labels.map((label) => ENGINES[label](text));
  const rows = Object.entries(ORDER_QUERIES).map(([label, query]) => {
    const times = race(
      label,
      engines.map((prepare) => prepare(query)),
      rounds,
    );
    const ratioTo = (...peers: string[]): number =>
      Math.min(...times.filter((_, index) => peers.includes(labels[index]))) / times[0];
    return { label, times, ratios: [ratioTo('xpath', 'fontoxpath'), ratioTo('libxml2-wasm')] };
  });
  const means = [0, 1].map(
    (column) => rows.reduce((product, { ratios }) => product * ratios[column], 1) ** (1 / rows.length),
  );
  const show = (ratio: number): string => (Number.isFinite(ratio) ? `${ratio.toFixed(1)}×` : '');
  console.log(`### XPath on a parsed document of ${(text.length / 1e6).toFixed(1)} MB\n`);
  printTable([
    ['ms', ...labels, 'to the faster of xpath and fontoxpath', 'to libxml2-wasm'],
    ...rows.map(({ label, times, ratios }) => [
      label,
      ...times.map((time) => (time === LONGEST_MS ? `over ${time}` : time.toFixed(2))),
      ...ratios.map(show),
    ]),
    ['geometric mean', ...labels.map(() => ''), ...means.map(show)],
  ]);
}
