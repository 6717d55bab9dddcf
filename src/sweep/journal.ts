import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorCode, fileError } from '../files/errors.js';
import { InputError } from '../model/errors.js';
import type { Shard } from './chunks.js';
import type { Row } from './columns.js';

export const PARTS = 'parts';
const FILE_NAME = /^\d+-of-(\d+)\.\w+\.log$/;
const READ_BYTES = 1 << 20;
const NEWLINE = 10;

interface Part {
  readonly file: string;
  /** Its whole lines so far end here. */
  scanned: number;
}

/**
 * The finished chunks of a sweep. Every run appends to a file of its own, a line for each chunk:
 * `CHECKSUM CHUNK ROWS`. A line that is torn, damaged or from another sweep fails its checksum and
 * does not count, and a chunk that is there twice counts once. So nothing needs a lock or a repair.
 */
export class Journal {
  /** The numbers of shards that its runs were cut into. */
  readonly shardCounts = new Set<number>();
  private readonly parts: Part[] = [];
  private readonly known = new Set<string>();
  /** By chunk. A length of 0 is a chunk that is not there. */
  private readonly partOf: Uint32Array;
  private readonly starts: Float64Array;
  private readonly lengths: Uint32Array;
  private readonly salt: number;
  private output: { readonly file: string; readonly descriptor: number } | undefined;

  /** It writes to the first of the folders. */
  constructor(
    private readonly folders: readonly string[],
    fingerprint: string,
    chunks: number,
  ) {
    this.partOf = new Uint32Array(chunks);
    this.starts = new Float64Array(chunks);
    this.lengths = new Uint32Array(chunks);
    this.salt = crc32(fingerprint);
    this.refresh();
  }

  has(chunk: number): boolean {
    return this.lengths[chunk]! > 0;
  }

  /** Takes in what any run has written since the last time. */
  refresh(): void {
    for (const folder of this.folders.map((each) => join(each, PARTS))) {
      for (const name of namesIn(folder)) {
        const [file, shards] = [join(folder, name), FILE_NAME.exec(name)?.[1]];
        if (shards === undefined || this.known.has(file)) continue;
        this.known.add(file);
        this.shardCounts.add(Number(shards));
        this.parts.push({ file, scanned: 0 });
      }
    }
    this.parts.forEach((_, index) => this.scan(index));
  }

  /** `rows` is JSON. It counts as there after the next `refresh`. */
  append(shard: Shard, chunk: number, rows: string): void {
    const name = (): string =>
      `${shard.number}-of-${shard.of}.${randomBytes(6).toString('hex')}.log`;
    const file = this.output?.file ?? join(this.folders[0]!, PARTS, name());
    const entry = `${chunk} ${rows}`;
    try {
      this.output ??= { file, descriptor: openSync(file, 'ax') };
      writeFileSync(this.output.descriptor, `${crc32(entry, this.salt)} ${entry}\n`);
    } catch (error) {
      throw fileError(file, 'write', error);
    }
  }

  /** Makes what it wrote visible to other machines on a network file system. */
  close(): void {
    if (this.output !== undefined) closeSync(this.output.descriptor);
    this.output = undefined;
  }

  rowsOf(chunk: number): Row[] {
    const { file } = this.parts[this.partOf[chunk]!]!;
    const line = read(file, this.starts[chunk]!, Buffer.allocUnsafe(this.lengths[chunk]!));
    if (this.chunkIn(line) !== chunk) {
      throw new InputError([{ file, message: 'it changed while it was read; run this again' }]);
    }
    return JSON.parse(line.toString('utf8', line.indexOf('['))) as Row[];
  }

  private scan(index: number): void {
    const part = this.parts[index]!;
    let buffer = Buffer.allocUnsafe(READ_BYTES);
    for (;;) {
      const bytes = read(part.file, part.scanned, buffer);
      let start = 0;
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        const chunk = this.chunkIn(bytes.subarray(start, end));
        if (chunk === undefined) continue;
        this.partOf[chunk] = index;
        this.starts[chunk] = part.scanned + start;
        this.lengths[chunk] = end - start;
      }
      part.scanned += start;
      if (bytes.length < buffer.length) return;
      if (start === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
    }
  }

  private chunkIn(line: Buffer): number | undefined {
    const [, checksum, chunk] = /^(\d+) (\d+) /.exec(line.toString('latin1', 0, 32)) ?? [];
    if (checksum === undefined) return undefined;
    const isSound = crc32(line.subarray(checksum.length + 1), this.salt) === Number(checksum);
    return isSound ? Number(chunk) : undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw fileError(folder, 'read', error);
  }
}

/** Fills the buffer from `start` on, as far as the file goes. */
function read(file: string, start: number, buffer: Buffer): Buffer {
  try {
    const descriptor = openSync(file, 'r');
    try {
      let filled = 0;
      for (let more = 1; more > 0 && filled < buffer.length; filled += more) {
        more = readSync(descriptor, buffer, filled, buffer.length - filled, start + filled);
      }
      return buffer.subarray(0, filled);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError(file, 'read', error);
  }
}
