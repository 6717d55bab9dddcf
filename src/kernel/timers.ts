import { Heap } from 'heap-js';
import { NEVER, type Ticks } from '../model/time.js';

/** Timers that are due at one instant fire in this order, after finished work has taken effect. */
export const Phase = { replenish: 0, release: 1, tick: 2, deadline: 3 } as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

/** Leaves room for any number of timers in a phase while the order stays a small integer. */
const PHASE_WIDTH = 2 ** 27;

class Entry {
  constructor(
    public time: Ticks,
    readonly order: number,
    readonly timer: Timer,
  ) {}
}

/** A reusable alarm: set it, move it or cancel it as often as needed. */
export class Timer {
  /** When it will fire, or NEVER. */
  due: Ticks = NEVER;
  /** @internal Its place in the queue, which may be earlier than `due`. */
  entry: Entry | undefined = undefined;

  constructor(
    private readonly queue: EventQueue,
    readonly phase: Phase,
    /** @internal */ readonly order: number,
    /** @internal */ readonly action: () => void,
  ) {}

  set(time: Ticks): void {
    this.due = time;
    // A later time needs no queue operation yet: the entry moves when it comes up.
    if (this.entry === undefined || time < this.entry.time) this.queue.enqueue(this);
  }

  cancel(): void {
    this.due = NEVER;
  }
}

/** The future: timers by time, then phase, then rank. */
export class EventQueue {
  /** No timer is due before this. */
  nextTime: Ticks = NEVER;
  private readonly heap = new Heap<Entry>((a, b) =>
    a.time < b.time || (a.time === b.time && a.order < b.order) ? -1 : 1,
  );
  /** Entries made while a timer fires wait here, so that the firing one stays on top. */
  private readonly incoming: Entry[] = [];
  private firing = false;
  private created = 0;

  constructor(private readonly clock: { readonly now: Ticks }) {}

  /** Within a phase, timers fire by `rank`, which by default is the order of their creation. */
  create(phase: Phase, action: () => void, rank = PHASE_WIDTH / 2 + this.created++): Timer {
    return new Timer(this, phase, phase * PHASE_WIDTH + rank, action);
  }

  /** @internal */
  enqueue(timer: Timer): void {
    if (timer.due === NEVER) return;
    if (!Number.isInteger(timer.due) || timer.due < this.clock.now) {
      throw new RangeError(
        `a timer was set to ${timer.due}, which is not a whole tick from now on`,
      );
    }
    timer.entry = new Entry(timer.due, timer.order, timer);
    if (this.firing) this.incoming.push(timer.entry);
    else this.heap.add(timer.entry);
    if (timer.due < this.nextTime) this.nextTime = timer.due;
  }

  /** Fires the timers that are due now. Those of a phase before `from` are dropped. */
  fireDue(from: Phase): void {
    const { heap, incoming } = this;
    const now = this.clock.now;
    this.firing = true;
    let entry = heap.peek();
    while (entry !== undefined && entry.time <= now) {
      const timer = entry.timer;
      if (timer.entry === entry && timer.due <= now) {
        timer.due = NEVER;
        if (timer.phase >= from) timer.action();
      }
      this.requeueTop(entry);
      while (incoming.length > 0) heap.add(incoming.pop()!);
      entry = heap.peek();
    }
    this.firing = false;
    this.nextTime = entry === undefined ? NEVER : entry.time;
  }

  private requeueTop(entry: Entry): void {
    const timer = entry.timer;
    if (timer.entry === entry && timer.due !== NEVER) {
      entry.time = timer.due;
      this.heap.replace(entry);
      return;
    }
    if (timer.entry === entry) timer.entry = undefined;
    this.heap.pop();
  }
}
