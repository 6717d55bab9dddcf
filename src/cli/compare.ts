import type { CommandModule } from 'yargs';

export const compareCommand: CommandModule = {
  command: 'compare',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
