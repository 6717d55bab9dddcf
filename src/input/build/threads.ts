import type { Path } from '../../model/errors.js';
import type { ThreadModel } from '../../model/threads.js';
import type { TaskSettings } from '../keys/scenario.js';
import type { Problems } from '../problems.js';
import type { MechanismContext } from './context.js';
import type { Work, WorkSettings } from './tasks.js';

/** The work of a job with all its threads. `build` makes that of a plain task. */
export const withThreadedWcet: (
  settings: TaskSettings,
  path: Path,
  build: (work: WorkSettings) => Work,
  problems: Problems,
) => Work = (settings, _path, build) => build(settings);

export const buildThreads: (context: MechanismContext) => ThreadModel = () => ({});
