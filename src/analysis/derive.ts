import type { Model } from '../model/model.js';
import { STAGES, type Remarks, type Tools } from './extension.js';
import { EXTENSIONS } from './families.js';

export type { Remarks };

const missing = (): never => {
  throw new Error('no analysis is available');
};
const tools: Tools = { analyze: missing, isSchedulable: missing };

const DERIVATIONS = EXTENSIONS.flatMap(({ derivations = [] }) => derivations).sort(
  (a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage),
);

/** Fills in the settings that a scenario leaves to analysis, such as `priorities: opa`. */
export function deriveSettings(model: Model, remarks: Remarks): Model {
  return DERIVATIONS.reduce((derived, step) => step.derive(derived, remarks, tools), model);
}
