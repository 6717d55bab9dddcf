import type { MechanismFactory } from '../../kernel/ports.js';

export const servers: MechanismFactory = () => [];
