import { fromColumns, toColumns } from './columns.js';
import type { ReportData } from './report-data.js';

const BYTES_AT_ONCE = 1 << 13;

/** Converts the long lists. Between the two conversions they are not what their types say. */
function withLists(data: ReportData, convert: (list: never) => unknown): ReportData {
  const runs = data.runs.map((run) => {
    const lists = (['jobs', 'spans', 'marks'] as const).map((key) => [
      key,
      convert(run.schedule[key] as never),
    ]);
    return { ...run, schedule: { ...run.schedule, ...Object.fromEntries(lists) } };
  });
  return { ...data, runs };
}

/** The data as JSON, gzipped, in Base64, so that nothing in it is markup. */
export async function pack(data: ReportData): Promise<string> {
  const stream = new Blob([JSON.stringify(withLists(data, toColumns))]).stream();
  const zipped = new Response(stream.pipeThrough(new CompressionStream('gzip')));
  const bytes = new Uint8Array(await zipped.arrayBuffer());
  let binary = '';
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE) {
    binary += String.fromCharCode(...bytes.subarray(at, at + BYTES_AT_ONCE));
  }
  return btoa(binary);
}

export async function unpack(text: string): Promise<ReportData> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Blob([bytes]).stream();
  const unzipped = new Response(stream.pipeThrough(new DecompressionStream('gzip')));
  return withLists((await unzipped.json()) as ReportData, fromColumns);
}
