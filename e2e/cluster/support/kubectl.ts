import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { currentRun } from './run';

/** Runs a program and gives its standard output. */
export async function execute(command, args, { input = '', ...options } = {}) {
  const running = promisify(execFile)(command, args, { maxBuffer: 256 * 1024 * 1024, ...options });
  running.child.stdin.on('error', () => {}).end(input);
  return (await running).stdout;
}

/** Always in the context that the run began with, and in its namespace unless another is given. */
export function kubectl(args, { input, namespace = currentRun().namespace } = {}) {
  return execute('kubectl', ['--context', currentRun().context, '--namespace', namespace, ...args], { input });
}

export const get = async (...args) => JSON.parse(await kubectl(['get', ...args, '--output=json']));

export const apply = (items, options) =>
  kubectl(['apply', '--filename=-'], { input: JSON.stringify({ apiVersion: 'v1', kind: 'List', items }), ...options });

export const named = (name) => `--selector=app.kubernetes.io/name=${name}`;

export const podsOf = async (name) => (await get('pods', named(name))).items;

export const DEPLOYMENTS = ['gateway', 'ext-authz', 'identity'];

/** Resolves when the rollout is over and the pods that it replaced have gone. */
export async function settled(name) {
  await kubectl(['rollout', 'status', `deployment/${name}`, '--timeout=5m']);
  const leaving = (await podsOf(name)).filter(({ metadata }) => metadata.deletionTimestamp);
  for (const { metadata } of leaving) await kubectl(['wait', '--for=delete', `pod/${metadata.name}`, '--timeout=2m']);
}

export const allSettled = () => Promise.all(DEPLOYMENTS.map(settled));

export async function restart(...names) {
  await kubectl(['rollout', 'restart', 'deployment', ...names]);
  await Promise.all(names.map(settled));
}

export const scale = (workload, replicas) => kubectl(['scale', workload, `--replicas=${replicas}`]);

/** Runs a function with Node inside a pod. It can use its argument and Node's globals, and nothing around it. */
export async function inPod(pod, work, argument) {
  const input = `(${work})(${JSON.stringify(argument)}).then((result) => console.log(JSON.stringify(result ?? null)))`;
  return JSON.parse(await kubectl(['exec', '--stdin', pod, '--', 'node', '-'], { input }));
}
