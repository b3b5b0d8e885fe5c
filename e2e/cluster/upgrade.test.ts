import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/http';
import { ingress, logIn, register } from './support/client';
import { allSettled, DEPLOYMENTS, get, kubectl, podsOf } from './support/kubectl';
import { deploy } from './support/project';
import { currentRun } from './support/run';
import { failuresDuring } from './support/traffic';

// These run in order, on a deployment and Secrets that the previous release made.

const { image, previous } = currentRun();
const people = [];
let loggedOut;

const imagesOf = async (name) => (await podsOf(name)).map(({ spec }) => spec.containers[0].image);
const databasePod = async () => (await get('pod/identity-postgres-0')).metadata.uid;

/** People keep joining and logging in meanwhile, and stay logged in from then on. */
function failuresWhilePeopleJoin(action) {
  return failuresDuring(async () => {
    let over = false;
    async function join() {
      for (; !over; await sleep(1000)) {
        const person = await register();
        people.push({ ...person, ...(await logIn(person)) });
      }
    }
    await Promise.all([action().finally(() => (over = true)), join()]);
  });
}

async function expectSessionsAsTheyWere() {
  for (const person of people) {
    expect((await ingress.get('/api/tournaments', { token: person.token })).status).toBe(200);
    const { status, body, cookie } = await ingress.post('/api/auth/refresh', { cookie: person.cookie });
    expect({ status, id: body.user?.id }).toEqual({ status: 200, id: person.user.id });
    Object.assign(person, { token: body.accessToken, cookie });
  }
  expect((await ingress.get('/api/tournaments', { token: loggedOut.token })).status).toBe(401);
  expect((await ingress.post('/api/auth/refresh', { cookie: loggedOut.cookie })).status).toBe(401);
  process.stderr.write(`${people.length} people are still logged in.\n`);
}

beforeAll(async () => {
  people.push(await register(), await register());
  loggedOut = await register();
  await ingress.post('/api/auth/logout', loggedOut);
});

test('applying the new manifests, with no new Secret, loses no request and logs nobody out', async () => {
  expect(await imagesOf('identity')).toEqual([previous.image, previous.image]);
  const database = await databasePod();
  expect(await failuresWhilePeopleJoin(() => deploy().then(allSettled))).toEqual([]);
  expect(await imagesOf('identity')).toEqual([image, image]);
  expect(await databasePod()).toBe(database);
  await expectSessionsAsTheyWere();
  expect((await ingress.get('/identity/login')).status).toBe(200);
});

test('rollout undo brings the previous release back, in the same way', async () => {
  const undo = () => kubectl(['rollout', 'undo', 'deployment', ...DEPLOYMENTS]).then(allSettled);
  expect(await failuresWhilePeopleJoin(undo)).toEqual([]);
  expect(await imagesOf('identity')).toEqual([previous.image, previous.image]);
  await expectSessionsAsTheyWere();
});

test("the new database pod takes over the previous release's volume and Secret", async () => {
  await kubectl(['delete', 'pod/identity-postgres-0']);
  await eventually(() => logIn(people[0]), 180_000);
  expect((await get('pod/identity-postgres-0')).spec.initContainers).toHaveLength(1);
  await eventually(expectSessionsAsTheyWere);
});
