import type { CacheGeometry } from '../../model/caches.js';

export const EMPTY = -1;

/** Which lines a cache holds. A line keeps its slot until it is evicted. */
export class Cache {
  /** By slot; the slots of a set are adjacent. */
  readonly lines: Float64Array;
  /** When each slot was last used (LRU) or filled (FIFO). The oldest is evicted. */
  private readonly stamps: Float64Array;
  private clock = 0;
  private readonly sets: number;
  private readonly ways: number;
  private readonly isPowerOfTwo: boolean;
  private readonly hitsRefresh: boolean;

  constructor({ sets, ways, replacement }: CacheGeometry) {
    this.lines = new Float64Array(sets * ways).fill(EMPTY);
    this.stamps = new Float64Array(sets * ways);
    this.sets = sets;
    this.ways = ways;
    this.isPowerOfTwo = (sets & (sets - 1)) === 0;
    this.hitsRefresh = replacement === 'lru' && ways > 1;
  }

  setOf(line: number): number {
    // The remainder of a number beyond 32 bits is slow, and `&` keeps its low bits exactly.
    return this.isPowerOfTwo ? line & (this.sets - 1) : (line % this.sets) | 0;
  }

  /** The slot that holds the line, or EMPTY. */
  find(line: number): number {
    const { lines, ways } = this;
    const first = this.setOf(line) * ways;
    for (let slot = first; slot < first + ways; slot++) if (lines[slot] === line) return slot;
    return EMPTY;
  }

  refresh(slot: number): void {
    if (this.hitsRefresh) this.stamps[slot] = ++this.clock;
  }

  /** The slot that a line would be loaded into. */
  victimFor(line: number): number {
    const { stamps, ways } = this;
    const first = this.setOf(line) * ways;
    let oldest = first;
    for (let slot = first + 1; slot < first + ways; slot++) {
      if (stamps[slot]! < stamps[oldest]!) oldest = slot;
    }
    return oldest;
  }

  fill(slot: number, line: number): void {
    this.lines[slot] = line;
    this.stamps[slot] = ++this.clock;
  }

  copyFrom(other: Cache): void {
    this.lines.set(other.lines);
    this.stamps.set(other.stamps);
    this.clock = other.clock;
  }
}
