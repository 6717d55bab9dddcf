import type { StateMessage } from '../../model/messages.js';
import type { Column } from '../../model/table.js';
import type { Extension } from '../extension.js';

const COLUMNS: readonly Column[] = [
  { key: 'name', title: 'message', type: 'text' },
  { key: 'depth', title: 'depth', type: 'count' },
  { key: 'safeDepth', title: 'safe depth', type: 'count' },
];

/** Copying a state message is plain computing, so it adds no term. Waiting for a message is not bounded. */
export const messages: Extension = {
  family: 'messages',
  covers: ['publish', 'sample', 'send', 'receive', 'request'],
  contribute({ messages: { mailboxes, stateMessages, calls } }) {
    const notProved = [
      ...(mailboxes.length > 0 ? ['the wait at a full or empty mailbox is not bounded'] : []),
      ...(calls === undefined ? [] : ['the wait for the reply to a request is not bounded']),
    ];
    if (notProved.length + stateMessages.length === 0) return undefined;
    const rows = stateMessages.map(({ name, depth, safeDepth }) => ({ name, depth, safeDepth }));
    return {
      notProved,
      exact: true,
      warnings: stateMessages
        .filter(mayTear)
        .map(({ name }) => `reads of "${name}" may be torn at its depth`),
      tables: () => [{ key: 'stateMessages', title: 'State messages', columns: COLUMNS, rows }],
    };
  },
};

function mayTear({ depth, safeDepth = Infinity }: StateMessage): boolean {
  return depth < safeDepth;
}
