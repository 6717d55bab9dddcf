import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const RTOSIM = [process.execPath, `${ROOT}dist/rtosim.js`];

/** Runs a whole process. Returns its output, its CPU seconds and its wall seconds. */
export function timeProcess(command) {
  const script = 'TIMEFORMAT="%3U %3S %3R"; time "$@"';
  const options = { encoding: 'utf8', maxBuffer: 1 << 28, env: { ...process.env, LC_ALL: 'C' } };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], options);
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  const [user, system, wall] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  return { stdout, cpu: user + system, wall };
}

/** The CPU seconds that a function takes in this process. */
export function cpuSeconds(action) {
  const before = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function medianOf(runs, measure) {
  return median(Array.from({ length: runs }, measure));
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** Like `timeProcess` for an rtosim command, with its peak resident memory in MB. */
export function timeWithPeak(args) {
  const [node, command] = RTOSIM;
  const timed = timeProcess([node, '--import', REPORT_PEAK, command, ...args]);
  return { ...timed, peak: Number(timed.stdout.trim().split('\n').at(-1)) / 1024 };
}
