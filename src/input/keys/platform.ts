import { section, time } from './common.js';

const overheads = section({
  contextSwitch: time.optional(),
  schedulerCall: time.optional(),
  release: time.optional(),
});

export const platformKeys = {
  scenario: {},
  scheduler: {},
  platform: { overheads: overheads.optional() },
  task: {},
};
