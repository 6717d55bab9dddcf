import type { Model } from '../../model/model.js';
import type { PluginFactory } from '../../model/plugin.js';
import type { Problems } from '../problems.js';
import type { SharedObject } from '../../model/objects.js';
import type { MechanismContext } from './context.js';
import type { Verbs } from './verb.js';

export const objectVerbs: Verbs = {};

export const buildObjects: (context: MechanismContext) => SharedObject[] = () => [];

/** Imports the objects' code, only if the scenario has objects, and adds it to `plugins`. */
export const loadObjectCode: (
  model: Model,
  plugins: Map<string, PluginFactory>,
  problems: Problems,
) => Promise<void> = () => Promise.resolve();
