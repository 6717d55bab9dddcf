import type { MechanismFactory } from '../../kernel/ports.js';

export const locks: MechanismFactory = () => [];
