import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../model/errors.js';
import { errorCode, fileError, pause } from './errors.js';

const MOST_FILE_MEGABYTES = 64;
const CHUNK_BYTES = 1 << 16;
const CARRIAGE_RETURN = 13;

/** Hears the name of the code page that was assumed for a file that is not Unicode. */
export type EncodingListener = (encoding: string) => void;

/** Reads a whole text file, as `readTextChunks` decodes it. */
export function readText(file: string, onAssumed?: EncodingListener): string {
  const chunks = readTextChunks(file, onAssumed, MOST_FILE_MEGABYTES);
  const text = [...chunks].join('');
  // Some DOS tools end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/**
 * Streams a file in UTF-8, UTF-16 or Windows-1252 as text with no byte-order mark, and with "\n"
 * for every kind of line end. A chunk may end within a line.
 */
export function* readTextChunks(
  file: string,
  onAssumed?: EncodingListener,
  mostMegabytes = Infinity,
): Generator<string> {
  let decode: Decoder | undefined;
  let returns = '';
  for (const bytes of readBytes(file, mostMegabytes)) {
    const isFirst = decode === undefined;
    decode ??= decoderFor(bytes, file, onAssumed);
    const text = returns + decode(bytes);
    if (text.includes('\0')) throw refusal(file, 'this is not a text file; save it as UTF-8 text');
    // The line feed that belongs to a last carriage return may be in the next chunk.
    let end = text.length;
    while (end > text.length - 2 && text.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
    returns = text.slice(end);
    const lines = text.slice(0, end).replace(/\r\r?\n|\r/g, '\n');
    yield isFirst ? lines.replace(/^\uFEFF+/, '') : lines;
  }
  if (returns !== '') yield '\n';
}

/** Full chunks, then a shorter and possibly empty last one. Each is valid until the next. */
function* readBytes(file: string, mostMegabytes: number): Generator<Buffer> {
  // The command line's parser turns a lone "-" into nothing.
  if (file === '') throw new InputError('name a file to read; standard input is /dev/stdin');
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const { size } = fstatSync(descriptor);
    for (let total = 0, length = CHUNK_BYTES; length === CHUNK_BYTES;) {
      length = fill(descriptor, buffer);
      total += length;
      if (Math.max(size, total) > mostMegabytes * 2 ** 20) {
        throw refusal(file, `the file is above the limit of ${mostMegabytes} MB; split it`);
      }
      yield buffer.subarray(0, length);
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError(file, 'read', error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function fill(descriptor: number, buffer: Buffer): number {
  let length = 0;
  while (length < buffer.length) {
    try {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) break;
      length += count;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
  return length;
}

type Decoder = (bytes: Buffer) => string;

const NOT_TEXT: readonly (readonly [signature: RegExp, message: string])[] = [
  [/^(504b0304|d0cf11e0)/, 'this is a workbook or an archive; save the sheet as CSV'],
  [/^1f8b/, 'this file is compressed; unpack it with gunzip'],
  [/^(fffe0000|0000feff)/, 'this file is in UTF-32; save it as UTF-8'],
];

function decoderFor(start: Buffer, file: string, onAssumed?: EncodingListener): Decoder {
  const signature = start.toString('hex', 0, 4);
  const other = NOT_TEXT.find(([pattern]) => pattern.test(signature));
  if (other !== undefined) throw refusal(file, other[1]);
  // Without a mark, UTF-16 shows in the zero bytes of its first two characters.
  if (/^(fffe|..00..00)/.test(signature)) return streaming('utf-16le');
  if (/^(feff|00..00..)/.test(signature)) return streaming('utf-16be');

  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString('latin1', 0, 100))?.[1];
  return declaredDecoder(declared) ?? utf8OrWindows(onAssumed);
}

/** Decides character by character, since an edited file may have some of each. */
function utf8OrWindows(onAssumed?: EncodingListener): Decoder {
  let windows: Decoder | undefined;
  let rest = Buffer.alloc(0);
  const decodeCharacter = (character: string): string => {
    const bytes = Buffer.from(character, 'latin1');
    if (isUtf8(bytes)) return bytes.toString();
    if (windows === undefined) onAssumed?.('Windows-1252');
    return (windows ??= streaming('windows-1252'))(bytes);
  };
  return (chunk) => {
    const bytes = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    const end = chunk.length < CHUNK_BYTES ? bytes.length : startOfLastCharacter(bytes);
    rest = Buffer.from(bytes.subarray(end));
    if (isUtf8(bytes.subarray(0, end))) return bytes.toString('utf8', 0, end);
    return bytes.toString('latin1', 0, end).replace(BEYOND_ASCII, decodeCharacter);
  };
}

const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function startOfLastCharacter(bytes: Buffer): number {
  let start = bytes.length - 1;
  while (start > bytes.length - 4 && (bytes[start]! & 0xc0) === 0x80) start--;
  return start;
}

function declaredDecoder(encoding: string | undefined): Decoder | undefined {
  try {
    return encoding === undefined || /^utf/i.test(encoding) ? undefined : streaming(encoding);
  } catch {
    return undefined;
  }
}

/** Without `stream`, some versions of Node.js take Windows-1252 for Latin-1. */
function streaming(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: true });
}

function refusal(file: string, message: string): InputError {
  return new InputError([{ file, message }]);
}
