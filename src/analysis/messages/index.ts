import type { Extension } from '../extension.js';

/** Covers none of the family's statements, so a scenario that has any is "not proved". */
export const messages: Extension = { family: 'messages', contribute: () => undefined };
