import type { CommandModule } from 'yargs';

export const exploreCommand: CommandModule = {
  command: 'explore',
  describe: false,
  handler: () => void (process.exitCode = 2),
};
