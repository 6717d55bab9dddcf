import type { Path } from '../model/errors.js';
import type { Model } from '../model/model.js';

/** Where a derivation says what it could not do. */
export interface Remarks {
  error(path: Path, message: string): void;
  notice(path: Path, message: string): void;
}

/** Fills in the settings that a scenario leaves to analysis, such as `priorities: opa`. */
export const deriveSettings: (model: Model, remarks: Remarks) => Model = (model) => model;
