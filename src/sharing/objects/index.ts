import type { MechanismFactory } from '../../kernel/ports.js';

export const objects: MechanismFactory = () => [];
