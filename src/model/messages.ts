import type { Located } from './program.js';
import type { Ticks } from './time.js';

export interface MailboxStatement extends Located {
  readonly kind: 'send' | 'receive';
  readonly mailbox: string;
}

/** Writing or reading a state message is an ordinary compute step between two of these. */
export interface CopyStatement extends Located {
  readonly kind: 'publish' | 'sample';
  readonly message: string;
  readonly edge: 'start' | 'end';
}

/** Releases the one task that is `releasedBy` the service, and waits for that job to end. */
export interface RequestStatement extends Located {
  readonly kind: 'request';
  readonly service: string;
}

export type MessageStatement = MailboxStatement | CopyStatement | RequestStatement;

export interface Mailbox {
  readonly name: string;
  readonly capacity: number;
}

/** One writer, reads that consume nothing, and no blocking (Zuberi and Shin 2001, §7). */
export interface StateMessage {
  readonly name: string;
  /** The slots of its buffer. */
  readonly depth: number;
  /** The depth with which no read is torn while deadlines are met, if that is known. */
  readonly safeDepth: number | undefined;
  /** It fits in a word, so one access copies it. */
  readonly isAtomic: boolean;
}

/** How a request and its reply pass (Elphinstone et al. 2007). */
export interface Calls {
  readonly switch: 'full' | 'direct';
  readonly queueing: 'eager' | 'lazy';
  readonly cost: Ticks;
  readonly lookup: Ticks;
  readonly queueOperation: Ticks;
}

export interface MessageModel {
  readonly mailboxes: readonly Mailbox[];
  readonly sendCost: Ticks;
  readonly receiveCost: Ticks;
  readonly stateMessages: readonly StateMessage[];
  /** Undefined unless a body makes a request. */
  readonly calls: Calls | undefined;
}
