import { messageOf } from '../model/errors.js';
import type { Chunk, Chunks } from './chunks.js';
import { repeat } from './generate/draw.js';
import type { Inputs } from './plan.js';

/** Measures the `wanted` chunks in worker threads, and hands each to `finished` as JSON. */
export async function measureChunks(
  inputs: Inputs,
  chunks: Chunks,
  wanted: readonly number[],
  workers: number,
  finished: (chunk: number, rows: string) => void,
): Promise<void> {
  if (wanted.length === 0) return;
  const { Piscina } = await import('piscina');
  const threads = Math.min(workers, wanted.length);
  const pool = new Piscina<Chunk, string>({
    filename: new URL('./sweep-worker.js', import.meta.url).href,
    workerData: inputs,
    minThreads: threads,
    maxThreads: threads,
  });
  // A worker that dies while idle is replaced, and one that dies at work fails its task.
  pool.on('error', () => undefined);

  /** A sample that takes its worker down is found by trying the chunk's samples one by one. */
  const measure = async (chunk: Chunk): Promise<string> => {
    try {
      return await pool.run(chunk);
    } catch (error) {
      if (isOver || !/worker exited|heap out of memory/i.test(messageOf(error))) throw error;
      if (chunk.count === 1) return JSON.stringify([`it ended its worker: ${messageOf(error)}`]);
    }
    const rows: string[] = [];
    for (let first = chunk.first; rows.length < chunk.count; first++) {
      rows.push((await measure({ point: chunk.point, first, count: 1 })).slice(1, -1));
    }
    return `[${rows.join(',')}]`;
  };
  let [next, isOver] = [0, false];
  const feed = async (): Promise<void> => {
    while (next < wanted.length && !isOver) {
      const chunk = wanted[next++]!;
      finished(chunk, await measure(chunks.at(chunk)));
    }
  };
  try {
    await Promise.all(repeat(2 * threads, feed));
  } finally {
    isOver = true;
    await pool.destroy();
  }
}
