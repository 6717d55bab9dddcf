import type { CommandModule } from 'yargs';

export const analyzeCommand: CommandModule = {
  command: 'analyze',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
