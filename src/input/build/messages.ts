import type { MessageModel } from '../../model/messages.js';
import type { MechanismContext } from './context.js';
import type { Verbs } from './verb.js';

export const messageVerbs: Verbs = {};

export const buildMessages: (context: MechanismContext) => MessageModel = () => ({});
