import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Mechanism } from '../../kernel/ports.js';
import { TimeQueue } from '../../kernel/time-queue.js';
import type { Mailbox, MessageModel } from '../../model/messages.js';
import type { Column, Row } from '../../model/table.js';
import type { Ticks } from '../../model/time.js';

const COLUMNS: readonly Column[] = [
  { key: 'name', title: 'mailbox', type: 'text' },
  { key: 'sent', title: 'sent', type: 'count' },
  { key: 'received', title: 'received', type: 'count' },
  { key: 'dropped', title: 'dropped', type: 'count' },
  { key: 'mostQueued', title: 'most queued', type: 'count' },
  { key: 'maxLatency', title: 'worst latency', type: 'time' },
];

/** Bounded mailboxes. As with a lock, a change wakes the waiters, who try again when dispatched. */
export function mailboxes(
  kernel: Kernel,
  { mailboxes: settings, sendCost, receiveCost }: MessageModel,
): Mechanism {
  const boxes = new Map(settings.map((each) => [each.name, new Box(kernel, each)]));
  return {
    steps: {
      send: (job, { mailbox }, won) => won && boxes.get(mailbox)!.send(job, sendCost),
      receive: (job, { mailbox }, won) => won && boxes.get(mailbox)!.receive(job, receiveCost),
    },
    ended(job, outcome) {
      if (outcome === 'aborted') for (const box of boxes.values()) box.waiting.delete(job);
    },
    report() {
      const rows = [...boxes.values()].map((box) => box.row());
      return { tables: [{ key: 'mailboxes', title: 'Mailboxes', columns: COLUMNS, rows }] };
    },
  };
}

class Box {
  readonly waiting = new Set<Job>();
  private readonly sendTimes = new TimeQueue();
  private sent = 0;
  private dropped = 0;
  private mostQueued = 0;
  private maxLatency: Ticks | undefined = undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: Mailbox,
  ) {}

  send(job: Job, cost: Ticks): boolean {
    if (this.sendTimes.length === this.settings.capacity) {
      if (!job.isHandler) return this.wait(job);
      this.dropped++;
      return this.finish(job, 'drop', cost);
    }
    this.sent++;
    this.sendTimes.push(this.kernel.now);
    this.mostQueued = Math.max(this.mostQueued, this.sendTimes.length);
    return this.finish(job, 'send', cost);
  }

  receive(job: Job, cost: Ticks): boolean {
    if (this.sendTimes.length === 0) return this.wait(job);
    this.maxLatency = Math.max(this.maxLatency ?? 0, this.kernel.now - this.sendTimes.shift());
    return this.finish(job, 'receive', cost);
  }

  row(): Row {
    const { sent, dropped, mostQueued, maxLatency } = this;
    return {
      name: this.settings.name,
      sent,
      received: sent - this.sendTimes.length,
      dropped,
      mostQueued,
      maxLatency,
    };
  }

  private wait(job: Job): false {
    this.waiting.add(job);
    this.kernel.dispatcher.hold(job, 'block', this.settings.name);
    return false;
  }

  private finish(job: Job, event: string, cost: Ticks): true {
    const { kernel, settings } = this;
    kernel.emit(event, job, settings.name);
    kernel.stall(job, 'message', cost, settings.name);
    if (event === 'drop') return true;
    for (const waiter of this.waiting) kernel.dispatcher.wake(waiter, 'block');
    this.waiting.clear();
    return true;
  }
}
