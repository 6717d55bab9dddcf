import type { Context, Mechanism } from '../../kernel/ports.js';
import { synchronousCalls } from './calls.js';
import { mailboxes } from './mailboxes.js';
import { stateMessages } from './state-messages.js';

export function messages({ kernel, model: { messages: used } }: Context): Mechanism[] {
  return [
    ...(used.mailboxes.length > 0 ? [mailboxes(kernel, used)] : []),
    ...(used.stateMessages.length > 0 ? [stateMessages(kernel, used.stateMessages)] : []),
    ...(used.calls === undefined ? [] : [synchronousCalls(kernel, used.calls)]),
  ];
}
