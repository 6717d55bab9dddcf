import type { CommandModule } from 'yargs';

export const explainCommand: CommandModule = {
  command: 'explain',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
