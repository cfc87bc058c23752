// The workers share one budget of heap, so that slow work side by side cannot take all of the machine's memory.

/** In megabytes. A worker gets as much as is free, up to `most`, and does not start with less than `least`. */
export interface Share {
  least: number;
  most: number;
}

export const SHARES = {
  /** For each thread of a pass over many files. */
  small: { least: 512, most: 512 },
  /** For one slow query or one large load, which may have to run beside others. */
  large: { least: 1024, most: 2048 },
  /** For the second try of a file that a small share was not enough for. */
  whole: { least: 2048, most: 2048 },
} satisfies Record<string, Share>;

export const HEAP_BUDGET_MB = 3072;
export const OUT_OF_MEMORY = 'ERR_WORKER_OUT_OF_MEMORY';

/** A text that is parsed, or edited, takes up to this many times its size. */
const HEAP_PER_BYTE = 8;

/** One large allocation past a worker's limit would end the whole process, so a small worker does not try. */
export function requireRoom(textBytes: number, heapMb: number | undefined): void {
  if (heapMb !== SHARES.small.most || textBytes * HEAP_PER_BYTE <= heapMb * 2 ** 20) return;
  throw Object.assign(new Error('The text is too large for this thread.'), { code: OUT_OF_MEMORY });
}
