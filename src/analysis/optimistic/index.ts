import type { Extension } from '../extension.js';

/** Covers none of the family's statements, so a scenario that has any is "not proved". */
export const optimistic: Extension = { family: 'optimistic', contribute: () => undefined };
