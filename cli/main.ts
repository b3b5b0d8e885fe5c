#!/usr/bin/env node
import { Command } from 'commander';
import { runProgram } from '../common/program';
import { VERSION } from '../common/version';
import { adminCommand } from './commands/admin';
import { backupCommand } from './commands/backup';
import { userCommand } from './commands/user';
import { doctorCommand } from './commands/doctor';
import { initCommand } from './commands/init';
import { keysCommand } from './commands/keys';
import { pruneCommand } from './commands/prune';
import { restoreCommand } from './commands/restore';
import { routesCommand } from './commands/routes';
import { secretsCommand } from './commands/secrets';
import { synthCommand } from './commands/synth';
import { upCommand } from './commands/up';

runProgram('techcup', async () => {
  const program = new Command('techcup').description('The front door of TechCup.').version(VERSION);
  const workspace = { environment: process.env, cwd: process.cwd() };
  program.addCommand(initCommand(workspace));
  program.addCommand(upCommand(workspace));
  program.addCommand(routesCommand(workspace));
  program.addCommand(synthCommand(workspace));
  program.addCommand(secretsCommand(workspace));
  program.addCommand(doctorCommand());
  program.addCommand(backupCommand(workspace));
  program.addCommand(restoreCommand(workspace));
  program.addCommand(pruneCommand(workspace));
  program.addCommand(adminCommand(workspace));
  program.addCommand(userCommand(workspace));
  program.addCommand(keysCommand(workspace));
  await program.parseAsync();
});
