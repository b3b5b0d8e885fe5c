import { runTechcup } from '../../../cli/operate/testing/command';
import { kubectl } from './kubectl';
import { currentRun } from './run';

/** Runs a command that works on kubectl's current context, in the folder whose settings name the run's namespace. */
export const operate = (args, options) => runTechcup(args, { cwd: currentRun().folder, env: process.env, ...options });

export async function succeed(args) {
  const result = await operate([...args, '--yes']);
  expect(result).toMatchObject({ status: 0 });
  return result.output;
}

export const inPostgres = (command, input) =>
  kubectl(['exec', '--stdin', 'identity-postgres-0', '--container=identity-postgres', '--', ...command], { input });

/** `connection` adds to, or overrides, identity's login over the pod's socket. */
export async function psql(sql, connection = '') {
  return (
    await inPostgres(['psql', '-At', '--set=ON_ERROR_STOP=1', `user=identity dbname=identity ${connection}`], sql)
  ).trim();
}
