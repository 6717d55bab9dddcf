import type { CommandModule } from 'yargs';

export const generateCommand: CommandModule = {
  command: 'generate',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
