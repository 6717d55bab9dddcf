export type MemoryStatement = never;

export interface CacheGeometry {
  readonly sets: number;
  readonly ways: number;
  /** Bytes. */
  readonly lineSize: number;
  /** Ticks to load one line. */
  readonly reload: number;
}

export interface CacheModel {
  readonly instruction: CacheGeometry | undefined;
}
