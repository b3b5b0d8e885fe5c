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
  const context = { environment: process.env, cwd: process.cwd() };
  program.addCommand(initCommand(context));
  program.addCommand(upCommand(context));
  program.addCommand(routesCommand(context));
  program.addCommand(synthCommand(context));
  program.addCommand(secretsCommand(context));
  program.addCommand(doctorCommand());
  program.addCommand(backupCommand(context));
  program.addCommand(restoreCommand(context));
  program.addCommand(pruneCommand(context));
  program.addCommand(adminCommand(context));
  program.addCommand(userCommand(context));
  program.addCommand(keysCommand(context));
  await program.parseAsync();
});
