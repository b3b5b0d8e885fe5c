#!/usr/bin/env node
import { Command } from 'commander';
import { runProgram } from '../common/program';
import { VERSION } from '../common/version';
import { adminCommand } from './commands/admin';
import { initCommand } from './commands/init';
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
  program.addCommand(adminCommand(context));
  await program.parseAsync();
});
