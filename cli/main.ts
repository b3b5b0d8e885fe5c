#!/usr/bin/env node
import { Command } from 'commander';
import { runProgram } from '../common/program';
import { VERSION } from '../common/version';

runProgram('techcup', async () => {
  const program = new Command('techcup').description('The front door of TechCup.').version(VERSION);
  await program.parseAsync();
});
