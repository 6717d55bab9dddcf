import { createHash } from 'node:crypto';
import { createReadStream, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { errorCode, fileError } from '../files/errors.js';
import { writeText } from '../files/output-file.js';
import { readText } from '../files/read-text.js';
import { withValue } from '../input/overrides.js';
import { InputError } from '../model/errors.js';
import { VERSION } from '../version.js';
import type { CheckedPlan } from './check.js';
import { canonical } from './documents.js';
import { PARTS } from './journal.js';

export const RECORD = 'record.json';
export const RESULTS = 'results.csv';
export const SUMMARY = 'summary.csv';
/** Of the record and of the files in parts/. */
const FOLDER_FORMAT = 1;

const record = z.object({
  format: z.literal(FOLDER_FORMAT),
  rtosim: z.string(),
  fingerprint: z.string(),
  inputs: z.object({
    sweep: z.unknown(),
    scenario: z.unknown(),
    set: z.array(z.tuple([z.string(), z.unknown()])),
    folder: z.string(),
    resolution: z.string().optional(),
  }),
});

export type SweepRecord = z.output<typeof record>;

export function readRecord(folder: string): SweepRecord {
  const file = join(folder, RECORD);
  if (!existsSync(file)) throw refusal(folder, `it has no ${RECORD}, so it is no sweep’s folder`);
  const text = readText(file);
  let document: { format?: unknown } | null = null;
  try {
    document = JSON.parse(text) as typeof document;
  } catch {
    // The message below covers it.
  }
  const { data } = record.safeParse(document);
  if (data !== undefined) return data;
  const { format } = (document ?? {}) as { format?: unknown };
  throw typeof format === 'number' && format > FOLDER_FORMAT
    ? refusal(file, `its format ${format} is from a later rtosim; upgrade, or name another folder`)
    : refusal(file, 'this is not the record of a sweep; name another folder');
}

/** Refuses a folder that holds anything but this sweep's work. */
export function requireSameSweep(folder: string, fingerprint: string): void {
  const found = readRecord(folder);
  if (found.fingerprint === fingerprint) return;
  const what =
    found.rtosim === VERSION
      ? 'a different sweep, or this one before it or its modules changed'
      : `a sweep by rtosim ${found.rtosim}, whose results may differ`;
  throw refusal(folder, `it holds ${what}; name another folder, or remove this one`);
}

/** Makes the folder and its record, or checks that it is this sweep's. Returns the fingerprint. */
export async function openFolder(folder: string, plan: CheckedPlan): Promise<string> {
  const { inputs, grid, samples } = plan;
  const files: Record<string, string> = {};
  for (const name of [...plan.modules, ...plan.memoryTraces]) {
    const file = resolve(inputs.folder, name);
    if (existsSync(file)) files[name] = await digestOf(file);
  }
  // Plots can be drawn again, and the same sweep may lie elsewhere on another machine.
  const sweep = withValue(inputs.sweep, ['plots'], undefined);
  const layout = [grid.axes.map(({ levels }) => levels.map(({ labels }) => labels)), grid.names];
  const identity = [VERSION, { ...inputs, sweep, folder: '' }, files, layout, plan.columns];
  const fingerprint = createHash('sha256').update(canonical(identity)).digest('hex');

  const taken = [RESULTS, SUMMARY, PARTS].find((name) => existsSync(join(folder, name)));
  if (existsSync(join(folder, RECORD))) requireSameSweep(folder, fingerprint);
  else if (taken !== undefined) {
    throw refusal(folder, `it has ${taken} but no ${RECORD}; name another folder`);
  }
  makeFolder(folder);
  const head = { format: FOLDER_FORMAT, rtosim: VERSION, fingerprint };
  const text = `${JSON.stringify({ ...head, points: grid.size, samples, files, inputs }, null, 2)}\n`;
  const file = join(folder, RECORD);
  if (!existsSync(file) || readText(file) !== text) writeText(file, text);
  makeFolder(join(folder, PARTS));
  return fingerprint;
}

export function makeFolder(folder: string): void {
  if (folder === '') throw new InputError('--out needs the name of a folder');
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw refusal(folder, 'it is a file; name a folder');
    throw fileError(folder, 'write', error);
  }
}

/** Removes the temporary outputs of runs that were killed while they merged. */
export function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const owner = /^\.(?:results|summary)\.csv\.(\d+)\.part$/.exec(name)?.[1];
    if (owner !== undefined && !isRunning(Number(owner)))
      rmSync(join(folder, name), { force: true });
  }
}

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

async function digestOf(file: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const bytes of createReadStream(file)) hash.update(bytes as Buffer);
  } catch (error) {
    throw fileError(file, 'read', error);
  }
  return hash.digest('hex');
}

function refusal(file: string, message: string): InputError {
  return new InputError([{ file, message }]);
}
