import type { CommandModule } from 'yargs';

export const exportCommand: CommandModule = {
  command: 'export',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
