import type { CommandModule } from 'yargs';

export const sweepCommand: CommandModule = {
  command: 'sweep',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
