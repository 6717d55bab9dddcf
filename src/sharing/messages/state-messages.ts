import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Finding, Mechanism } from '../../kernel/ports.js';
import type { StateMessage } from '../../model/messages.js';
import type { Column } from '../../model/table.js';

const COLUMNS: readonly Column[] = [
  { key: 'name', title: 'message', type: 'text' },
  { key: 'depth', title: 'depth', type: 'count' },
  { key: 'writes', title: 'writes', type: 'count' },
  { key: 'reads', title: 'reads', type: 'count' },
  { key: 'torn', title: 'torn', type: 'count' },
];

/**
 * EMERALDS' state messages (Zuberi and Shin 2001, §7). Write k fills slot k mod depth, and a reader
 * latches the last finished write. Its read is torn if the writer comes round to that slot meanwhile.
 */
export function stateMessages(kernel: Kernel, settings: readonly StateMessage[]): Mechanism {
  const buffers = new Map(
    settings.map((each) => [each.name, { ...each, begun: 0, writes: 0, reads: 0, torn: 0 }]),
  );
  const latched = new Map<Job['cursor'], number>();
  const findings: Finding[] = [];

  return {
    steps: {
      publish(job, { message, edge }, won) {
        const buffer = buffers.get(message)!;
        if (edge === 'start') {
          if (won) buffer.begun = buffer.writes + 1;
          return won;
        }
        buffer.writes++;
        kernel.emit('publish', job, message);
        return true;
      },
      sample(job, { message, edge }, won) {
        const buffer = buffers.get(message)!;
        if (edge === 'start') {
          latched.set(job.cursor, buffer.writes);
          return won;
        }
        const isTorn = !buffer.isAtomic && buffer.begun >= latched.get(job.cursor)! + buffer.depth;
        buffer.reads++;
        kernel.emit(isTorn ? 'torn-read' : 'sample', job, message);
        if (isTorn && buffer.torn++ === 0) {
          const what = `"${job.task.name}" read "${message}" while it was overwritten; raise its depth`;
          findings.push({ kind: 'torn-read', time: kernel.now, message: what });
        }
        return true;
      },
    },
    report() {
      const rows = [...buffers.values()];
      return {
        tables: [{ key: 'stateMessages', title: 'State messages', columns: COLUMNS, rows }],
        findings,
      };
    },
  };
}
