#!/usr/bin/env node
import { Command } from 'commander';
import { runProgram } from '../common/program';
import { VERSION } from '../common/version';
import { upCommand } from './commands/up';

runProgram('techcup', async () => {
  const program = new Command('techcup').description('The front door of TechCup.').version(VERSION);
  const context = { environment: process.env, cwd: process.cwd() };
  program.addCommand(upCommand(context));
  await program.parseAsync();
});
