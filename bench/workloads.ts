/** One record. Every field is a string, so that no contender spends time on formatting numbers. */
export interface Product {
  readonly id: string;
  readonly name: string;
  readonly currency: string;
  readonly price: string;
  readonly description: string;
}

/** The data that every contender writes, or reads back. */
export interface Workload {
  readonly name: WorkloadName;
  readonly products: readonly Product[];
  /** Whether the catalog uses the two namespaces below. */
  readonly isNamespaced: boolean;
  /** How many times one run writes the document. */
  readonly documents: number;
}

/** The default namespace of a namespaced catalog. */
export const CATALOG = 'urn:example:catalog';
/** The namespace of its prefix `g`. */
export const GOODS = 'http://base.google.com/ns/1.0';

const ENGLISH = (
  'the a with and for of in stainless steel cotton oak handle light sturdy travel kitchen garden everyday use fits ' +
  'most standard sizes, easy to clean. made from recycled material, two-year warranty. available three colours 25 cm'
).split(' ');
const WORLD = (
  'Größe für Küche élégant qualité acier niño jardín качество сталь для дома 日本製 ステンレス 送料無料 軽量 ' +
  'キッチン 保証 25 cm Edelstahl und avec de la mit Griff'
).split(' ');
const NEEDS_ESCAPING = ['&', 'R&D', '<5', '>90%', '"Pro"'];

/** These have no products: inputs.ts reads their documents. */
const FROM_FILES = { count: 0, textLength: 0, words: ENGLISH, isNamespaced: false, documents: 1 };

const SHAPES = {
  records: { count: 50_000, textLength: 75, words: ENGLISH, isNamespaced: false, documents: 1 },
  prose: { count: 10_000, textLength: 1200, words: ENGLISH, isNamespaced: false, documents: 1 },
  namespaced: { count: 50_000, textLength: 50, words: WORLD, isNamespaced: true, documents: 1 },
  message: { count: 5, textLength: 75, words: ENGLISH, isNamespaced: false, documents: 1 },
  messages: { count: 5, textLength: 75, words: ENGLISH, isNamespaced: false, documents: 5000 },
  '5KB': { count: 25, textLength: 75, words: ENGLISH, isNamespaced: false, documents: 1 },
  '1MB': { count: 5000, textLength: 75, words: ENGLISH, isNamespaced: false, documents: 1 },
  real: FROM_FILES,
  statement: FROM_FILES,
  entries: FROM_FILES,
  UBL: FROM_FILES,
  invoice: FROM_FILES,
  invoice1000: FROM_FILES,
  invoice10000: FROM_FILES,
} as const;

/** The names of the workloads. */
export type WorkloadName = keyof typeof SHAPES;

/** Makes a workload, the same in every process. One word in fifty needs escaping. */
export function createWorkload(name: WorkloadName): Workload {
  const { count, textLength, words, isNamespaced, documents } = SHAPES[name];
  let seed = 1;
  const random = (limit: number): number => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed % limit;
  };
  const text = (length: number): string => {
    let result = words[random(words.length)];
    while (result.length < length) {
      const source = random(50) === 0 ? NEEDS_ESCAPING : words;
      result += ` ${source[random(source.length)]}`;
    }
    return result;
  };
  const products = Array.from({ length: count }, (_, index) => ({
    id: `P${100_000 + index}`,
    name: text(14),
    currency: ['EUR', 'USD', 'JPY'][random(3)],
    price: (random(50_000) / 100).toFixed(2),
    description: text(textLength),
  }));
  // Real data comes from a parser or a driver, as flat strings. Those above are ropes.
  return { name, products: JSON.parse(JSON.stringify(products)), isNamespaced, documents };
}
