import type { SingleBar } from 'cli-progress';
import { formatLimit } from '../../input/limits.js';

const QUIET_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_LINES = 30_000;

/** A bar with the time left on a terminal, and else a line now and then, as a log wants it. */
export class Progress {
  private readonly started = performance.now();
  private lastLine = this.started;

  private constructor(
    private readonly total: number,
    private readonly before: number,
    private readonly bar: SingleBar | undefined,
  ) {}

  /** `before` rows are there from an earlier run, and say nothing about the speed. */
  static async start(total: number, before: number): Promise<Progress> {
    if (!process.stderr.isTTY) return new Progress(total, before, undefined);
    const { default: progress } = await import('cli-progress');
    const options = { format: '{bar} {state}', clearOnComplete: true, linewrap: true, barsize: 30 };
    const bar = new progress.SingleBar(options, progress.Presets.shades_classic);
    // Ctrl-C ends the process at once, and must not leave the bar on the prompt's line.
    process.once('exit', () => bar.stop());
    return new Progress(total, before, bar);
  }

  update(done: number): void {
    const { bar, total, before } = this;
    const now = performance.now();
    const isDue = bar
      ? now - this.started > QUIET_MILLISECONDS
      : now - this.lastLine > MILLISECONDS_BETWEEN_LINES;
    if (!isDue) return;
    this.lastLine = now;
    const seconds = ((now - this.started) / 1000) * ((total - done) / (done - before));
    const left = Number.isFinite(seconds) ? `, ${duration(seconds)} left` : '';
    const state = `${formatLimit(done)} of ${formatLimit(total)} rows${left}`;
    if (bar === undefined) process.stderr.write(`${state}\n`);
    else if (bar.isActive) bar.update(done, { state });
    else bar.start(total, done, { state });
  }

  stop(): void {
    this.bar?.stop();
  }
}

function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
