import type { CommandModule } from 'yargs';

export const convertCommand: CommandModule = {
  command: 'convert',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
