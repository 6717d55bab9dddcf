export { buildScenario, loadScenario, type LoadOptions, type Scenario } from './input/load.js';
export type { Job } from './kernel/job.js';
export type { Context, Policy } from './kernel/ports.js';
export { InputError, type Diagnostic } from './model/errors.js';
export type { JobRecord, Observer } from './model/events.js';
export { simulate, Simulation } from './simulate.js';
export type { Summary } from './trace/summary.js';
