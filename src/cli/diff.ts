import type { CommandModule } from 'yargs';

export const diffCommand: CommandModule = {
  command: 'diff',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
