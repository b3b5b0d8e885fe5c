import { labelsOf } from '../../../charts/kubernetes/names';
import { execute } from '../execute';
import { rotate } from './rotate';

// A model of a cluster, so that a rotation can be cut short at every one of its calls. e2e/cluster runs the real thing.
jest.mock('../execute');

const KEYS = {
  jwt: ['JWT_SECRET', 'JWT_EXTRA_SECRETS'],
  internal: ['INTERNAL_SECRET', 'INTERNAL_EXTRA_SECRETS'],
  data: ['DATA_KEY', 'DATA_EXTRA_KEYS'],
};
const OLD = 'the value that was in use at first';
const OWN = 'an extra, with a comma, that the operator added';

const encode = (text) => Buffer.from(text).toString('base64');
const split = (list = '') => (list.startsWith('[') ? JSON.parse(list) : list.split(',').filter(Boolean));

function model(what, { environment = {}, metadata } = {}) {
  const [main, extra] = KEYS[what];
  const name = `techcup-${what}`;
  const world = { calls: 0, cutAt: Infinity, clashes: [], shown: [], commands: [] };
  world.secret = {
    metadata: { name, ...metadata },
    data: { [main]: encode(OLD), [extra]: encode(JSON.stringify([OWN])) },
  };
  world.values = () => Object.fromEntries(Object.entries(world.secret.data).map(([key, value]) => [key, atob(value)]));
  const newPod = () => ({
    uses: world.values()[main],
    accepts: [world.values()[main], ...split(world.values()[extra])],
  });
  const env = [
    ...[main, extra].map((key) => ({ name: key, valueFrom: { secretKeyRef: { name, key } } })),
    ...Object.entries(environment).map(([name, value]) => ({ name, value })),
  ];
  const deployments = ['identity', 'ext-authz'].map((name) => ({
    metadata: { name, labels: labelsOf(name) },
    spec: { template: { spec: { containers: [{ env }] } } },
    pods: [newPod()],
  }));
  world.pods = () => deployments.flatMap(({ pods }) => pods);
  const named = (text) => deployments.find(({ metadata }) => text === `deployment/${metadata.name}`);

  function answer([verb, ...args], input) {
    if (verb === 'replace') return (world.secret = JSON.parse(input));
    if (verb === 'exec') world.commands.push(args.slice(4).join(' '));
    if (verb === 'rollout') named(args[1]).pods.splice(0, named(args[1]).pods.length - 1);
    if (verb === 'patch' && named(args[0]).patch !== args[2]) {
      Object.assign(named(args[0]), { patch: args[2] }).pods.push(newPod());
    }
    if (args[0] === `secret/${name}`) return world.secret;
    return named(args[0]) ?? { items: args[0] === 'deployments' ? deployments : [] };
  }
  execute.mockImplementation(async (_, args, { input }) => {
    world.shown.push(...args);
    const output = args[0] === 'config' ? 'model' : JSON.stringify(answer(args.slice(2), input));
    const pods = world.pods();
    if (pods.some(({ uses }) => pods.some(({ accepts }) => !accepts.includes(uses)))) world.clashes.push(args);
    if (++world.calls === world.cutAt) throw new Error('cut short');
    return Buffer.from(args[2] === 'exec' ? '' : output);
  });
  const terminal = { say: (line) => world.shown.push(line), confirm: async () => world.answer?.() };
  world.rotate = (options) => rotate({ namespace: 'techcup', what, leaked: true, ...options }, terminal);
  return world;
}

test.each(Object.keys(KEYS))(
  '%s: cut short after any call and run again, no pod refuses what another uses',
  async (what) => {
    const whole = model(what);
    await whole.rotate();
    for (let cutAt = 1; cutAt < whole.calls; cutAt += 1) {
      const world = Object.assign(model(what), { cutAt });
      await expect(world.rotate()).rejects.toThrow('cut short');
      await world.rotate();

      const fresh = world.values()[KEYS[what][0]];
      expect(fresh).toMatch(/^[0-9a-f]{64}$/);
      const pod = { uses: fresh, accepts: what === 'data' ? [fresh] : [fresh, OWN] };
      expect({ cutAt, clashes: world.clashes, pods: world.pods() }).toEqual({ cutAt, clashes: [], pods: [pod, pod] });
      expect(Object.keys(world.values()).join()).not.toContain('ROTATION');
      for (const secret of [fresh, OLD, OWN]) expect(world.shown.join()).not.toContain(secret);
    }
  },
);

test('the old signing key is accepted until its last token has expired', async () => {
  jest.useFakeTimers({ doNotFake: ['setTimeout', 'nextTick', 'setImmediate'] });
  const world = model('jwt', { environment: { JWT_EXPIRATION: '60000' } });
  const rotation = world.rotate({ leaked: false });
  await new Promise(setImmediate);
  expect(world.shown.at(-1)).toContain(new Date(Date.now() + 60_000).toLocaleString());
  expect(world.pods()[0].accepts).toContain(OLD);
  jest.setSystemTime(Date.now() + 60_000);
  await rotation.finally(() => jest.useRealTimers());
  expect(world.pods()[0].accepts).not.toContain(OLD);
});

test('the old internal secret is accepted until the siblings are said to send the new one', async () => {
  const world = model('internal');
  world.answer = () => world.values().INTERNAL_SECRET === OLD || Promise.reject(new Error('Stopped.'));
  await expect(world.rotate()).rejects.toThrow('Stopped.');
  expect(world.pods()[0].accepts).toContain(OLD);
});

test('under RS256 the key pair is replaced too', async () => {
  const world = model('jwt', { environment: { JWT_ALGORITHM: 'RS256' } });
  await world.rotate();
  expect(world.commands).toEqual(['keys rotate --leaked']);
});

test('an old data key is retired once everything is encrypted again, and kept for earlier backups', async () => {
  const world = model('data');
  await world.rotate();
  expect(world.commands).toEqual(['keys reseal']);
  expect(split(world.values().RETIRED_DATA_KEYS)).toEqual([OLD, OWN]);
});

test('a Secret that a controller writes is left alone', async () => {
  const world = model('jwt', { metadata: { ownerReferences: [{ kind: 'ExternalSecret', name: 'jwt' }] } });
  await expect(world.rotate()).rejects.toThrow('ExternalSecret jwt writes the Secret');
  expect(world.values().JWT_SECRET).toBe(OLD);
});
