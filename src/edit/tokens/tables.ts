const PAGE_BITS = 10;
const ROWS_PER_PAGE = 1 << PAGE_BITS;
/** A short first page has less to clear, which saves about a quarter in "editing small documents". */
const FIRST_ROWS = 128;

/** Rows of 32-bit integers, at a fraction of the size of objects. Past its first page, it grows without copying. */
export class IntegerTable {
  /** The number of rows. */
  length = 0;
  private readonly pages: Int32Array[] = [];

  constructor(private readonly width: number) {}

  /** Adds a row of zeros, and returns its number. */
  addRow(): number {
    const { length, pages, width } = this;
    if (length === FIRST_ROWS) {
      const page = new Int32Array(ROWS_PER_PAGE * width);
      page.set(pages[0]);
      pages[0] = page;
    } else if (length % ROWS_PER_PAGE === 0)
      pages.push(new Int32Array((length === 0 ? FIRST_ROWS : ROWS_PER_PAGE) * width));
    return this.length++;
  }

  get(row: number, column: number): number {
    return this.pages[row >> PAGE_BITS][(row & (ROWS_PER_PAGE - 1)) * this.width + column];
  }

  set(row: number, column: number, value: number): void {
    this.pages[row >> PAGE_BITS][(row & (ROWS_PER_PAGE - 1)) * this.width + column] = value;
  }
}

const SPARSE_PAGE_BITS = 6;
const ITEMS_PER_PAGE = 1 << SPARSE_PAGE_BITS;

/** Items for a few of many numbers. It keeps neighbours together, which saves 22% over a `Map` in "editing by removing". */
export class SparseTable<Item> {
  private readonly pages: ((Item | undefined)[] | undefined)[] = [];

  get(number: number): Item | undefined {
    const index = number >> SPARSE_PAGE_BITS;
    return index < this.pages.length ? this.pages[index]?.[number & (ITEMS_PER_PAGE - 1)] : undefined;
  }

  set(number: number, item: Item): void {
    const { pages } = this;
    const index = number >> SPARSE_PAGE_BITS;
    while (pages.length <= index) pages.push(undefined);
    pages[index] ??= new Array(ITEMS_PER_PAGE);
    pages[index][number & (ITEMS_PER_PAGE - 1)] = item;
  }
}
