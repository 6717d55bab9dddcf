import { formatTime, type Ticks, type Timebase } from '../model/time.js';
import { textCell } from './csv-cell.js';

const BUFFER_BYTES = 1 << 16;
/** More than any number takes. */
const NUMBER_BYTES = 64;
/** Subjects may hold counts, so their number has no bound. */
const MOST_REMEMBERED_CELLS = 10_000;
const [ZERO, POINT, COMMA, LINE_FEED] = [48, 46, 44, 10];
const BILLION = 1e9;

/**
 * Builds CSV rows as bytes. Joining strings spent most of a traced run in making and collecting
 * them; here a row allocates nothing.
 */
export class RowBuffer {
  private bytes = new Uint8Array(BUFFER_BYTES);
  private length = 0;
  private readonly cells = new Map<string, Uint8Array>();
  private readonly encoder = new TextEncoder();
  private readonly decoder = new TextDecoder();

  constructor(
    private readonly timebase: Timebase,
    private readonly write: (text: string) => void,
  ) {}

  /** A cell for `put`, quoted as need be. */
  encode(text: string): Uint8Array {
    return this.encoder.encode(textCell(text));
  }

  put(cell: Uint8Array): void {
    this.reserve(cell.length + 1);
    const { bytes, length } = this;
    for (let at = 0; at < cell.length; at++) bytes[length + at] = cell[at]!;
    bytes[length + cell.length] = COMMA;
    this.length += cell.length + 1;
  }

  empty(): void {
    this.reserve(1);
    this.bytes[this.length++] = COMMA;
  }

  text(text: string): void {
    if (text === '') return this.empty();
    let cell = this.cells.get(text);
    if (cell === undefined) {
      cell = this.encode(text);
      if (this.cells.size < MOST_REMEMBERED_CELLS) this.cells.set(text, cell);
    }
    this.put(cell);
  }

  count(count: number): void {
    this.decimal(count, 0);
  }

  /** As `formatTime` writes it. */
  time(ticks: Ticks): void {
    const { multiple, decimals } = this.timebase;
    const digits = ticks * multiple;
    if (digits >= 0 && Number.isSafeInteger(digits)) this.decimal(digits, decimals);
    else this.put(this.encoder.encode(formatTime(ticks, this.timebase)));
  }

  endRow(): void {
    this.bytes[this.length - 1] = LINE_FEED;
    if (this.length > BUFFER_BYTES / 2) this.flush();
  }

  flush(): void {
    this.write(this.decoder.decode(this.bytes.subarray(0, this.length)));
    this.length = 0;
  }

  /** Writes the digits from the last to the first, in 32-bit arithmetic, and turns them round. */
  private decimal(digits: number, decimals: number): void {
    this.reserve(NUMBER_BYTES);
    const { bytes, length: start } = this;
    let high = digits < BILLION ? 0 : Math.floor(digits / BILLION) | 0;
    let low = (digits - high * BILLION) | 0;
    // Near 2^53 the quotient can round up.
    if (low < 0) [high, low] = [high - 1, low + BILLION];
    let end = start;
    for (let place = 0; place <= decimals || low > 0 || high > 0; place++) {
      if (place === 9) {
        low = high;
        high = 0;
      }
      const rest = (low / 10) | 0;
      const digit = low - 10 * rest;
      low = rest;
      if (place === decimals && end > start) bytes[end++] = POINT;
      if (digit > 0 || end > start || place >= decimals) bytes[end++] = ZERO + digit;
    }
    for (let left = start, right = end - 1; left < right; left++, right--) {
      const byte = bytes[left]!;
      bytes[left] = bytes[right]!;
      bytes[right] = byte;
    }
    bytes[end] = COMMA;
    this.length = end + 1;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
