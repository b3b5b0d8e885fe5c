import { ENVIRONMENT, javaToken, outcome, sessionOf } from '../../testing/client';
import { useIdentity } from '../../testing/replica';
import { ROLES } from '../../../common/roles';

const { world, identity } = useIdentity();
let admin;
beforeAll(async () => (admin = await identity.admin()));

async function personAs(role) {
  const person = await identity.newPerson();
  await identity.setRole(admin, person, role).expect(200);
  return identity.logIn(person);
}

describe('roles', () => {
  test('on oneself, only INVITED to PLAYER and PLAYER to CAPTAIN pass', async () => {
    const person = await identity.newPerson();
    const passed = [];
    for (const from of ROLES.filter((role) => role !== 'ADMIN')) {
      for (const to of ROLES) {
        await world.sql('UPDATE users SET role = $2 WHERE id = $1', [person.id, from]);
        const { status } = await identity.setRole(person, person, to);
        if (status !== 403) passed.push([from, to, status]);
      }
    }
    expect(passed).toEqual([
      ['INVITED', 'PLAYER', 200],
      ['PLAYER', 'CAPTAIN', 200],
    ]);
  });

  test('self-promotion works with PUT too, revokes nothing and is not sent to the users service', async () => {
    const person = await identity.newPerson();
    const { id, email, name } = person;
    const { cursor } = await identity.feed();
    world.siblings.reset();
    await identity
      .call('put', `/users/${id}/role`, { as: person, body: { role: 'PLAYER' } })
      .expect(200, { id, email, name, role: 'PLAYER', status: 'ACTIVE', active: true });

    await identity.setRole(person, person, 'CAPTAIN').expect(200);
    expect((await identity.feed(cursor)).entries).toEqual([]);
    expect(world.siblings.calls).toEqual([]);
    expect((await world.audit(email)).map(({ action }) => action)).toEqual(['REGISTER', 'ROLE_CHANGE', 'ROLE_CHANGE']);
  });

  test("an admin's change revokes the access tokens, and the frontend's refresh picks up the role", async () => {
    const person = await identity.newPerson();
    const fromJava = { token: javaToken(person, world.clock.now()) };
    await identity.setRole(admin, person, 'ORGANIZER').expect(200);

    await identity.me(person).expect(401);
    await identity.me(fromJava).expect(401);
    expect((await identity.me(sessionOf(await identity.refresh(person)))).body.role).toBe('ORGANIZER');
  });

  test('someone who is no admin gets 403 on others, whether or not they exist', async () => {
    const [as, other] = [await personAs('ORGANIZER'), await identity.newPerson()];
    for (const target of [other, { id: 987654321 }]) {
      await identity.setRole(as, target, 'PLAYER').expect(403);
      await identity.setStatus(as, target, 'INACTIVE').expect(403);
      await identity.call('delete', `/users/${target.id}/sessions`, { as }).expect(403);
    }
    await identity.call('get', '/users', { as }).expect(403);
    await identity.call('get', '/audit-logs', { as }).expect(403);
  });

  test.each([
    ['987654321', '404 user_not_found'],
    ['99999999999999999999999', '400 validation_failed'],
    ['9007199254740993', '400 validation_failed'],
    ['-1', '400 validation_failed'],
    ['1.5', '400 validation_failed'],
    ['Infinity', '400 validation_failed'],
    ['me', '400 validation_failed'],
    ['%00', '400 validation_failed'],
    ['%E0%A4%A', '400 bad_request'],
  ])('the id %s gets %s', async (id, expected) => {
    expect(outcome(await identity.setRole(admin, { id }, 'PLAYER'))).toBe(expected);
    expect(outcome(await identity.setStatus(admin, { id }, 'INACTIVE'))).toBe(expected);
    expect(outcome(await identity.call('delete', `/users/${id}/sessions`, { as: admin }))).toBe(expected);
  });

  test.each(['USER', 'KING', '', null, 7])('%j is no role and no status', async (value) => {
    await identity.setRole(admin, admin, value).expect(400);
    await identity.setStatus(admin, admin, value).expect(400);
  });
});

describe('inactivation', () => {
  test('takes any letter case, and the present status again changes nothing', async () => {
    const person = await identity.newPerson();
    for (const status of ['inactive', 'Inactive']) {
      expect((await identity.setStatus(admin, person, status)).body).toMatchObject({
        status: 'INACTIVE',
        active: false,
      });
    }
    const rows = (await world.audit(admin.email)).filter(({ details }) => details.includes(person.email));
    expect(rows).toMatchObject([{ action: 'STATUS_CHANGE' }]);
    expect((await identity.setStatus(admin, person, 'aCtIvE')).body).toMatchObject({ status: 'ACTIVE', active: true });
    await identity.login(person).expect(200);
  });

  test("asks the teams service in the admin's name", async () => {
    const { headers } = await identity.setStatus(admin, await identity.newPerson(), 'INACTIVE').expect(200);
    expect(world.siblings.callsTo('teams')[0].headers).toMatchObject({
      'x-user-id': String(admin.id),
      'x-user-role': 'ADMIN',
      'x-internal-secret': ENVIRONMENT.INTERNAL_SECRET,
      'x-request-id': headers['x-request-id'],
    });
  });

  test.each([
    ['the captain of an ACTIVE team', 409, (id) => ({ captainId: id, players: [], tournamentStatus: 'ACTIVE' })],
    ['a player IN_PROGRESS', 409, (id) => ({ captainId: 0, players: [0, id], tournamentStatus: 'IN_PROGRESS' })],
    ['an idCaptain', 409, (id) => ({ idCaptain: id, idPlayers: null, tournamentStatus: 'ACTIVE' })],
    ['among the idPlayers', 409, (id) => ({ idCaptain: 0, idPlayers: [`${id}`], tournamentStatus: 'ACTIVE' })],
    ['in no active team', 200, (id) => ({ id, captainId: 0, players: [], tournamentStatus: 'ACTIVE' })],
    ...['NONE', 'DRAFT', 'FINISHED', null].map((tournamentStatus) => [
      `in a team whose status is ${tournamentStatus}`,
      200,
      (id) => ({ captainId: id, players: [id], tournamentStatus }),
    ]),
  ])('of someone who is %s gets %i', async (_, status, team) => {
    const person = await identity.newPerson();
    world.siblings.teams = [team(person.id)];
    await identity.setStatus(admin, person, 'INACTIVE').expect(status);
    await identity.me(person).expect(status === 200 ? 401 : 200);
  });

  test.each([
    ['fails', (_, response) => response.status(500).json([])],
    ['refuses us', (_, response) => response.status(401).json([])],
    ['answers HTML', (_, response) => response.send('<html>')],
    ['answers no array', (_, response) => response.json({ content: [] })],
    ['answers teams with no members', (_, response) => response.json([{ id: 1, tournamentStatus: 'ACTIVE' }])],
    ['redirects', (_, response) => response.redirect('/api/users')],
    ['resets', (request) => request.socket.destroy()],
    ['hangs', () => undefined],
    ['hangs in the body', (_, response) => response.write('[')],
  ])('gets 503 and changes nothing when the teams service %s', async (_, fault) => {
    const impatient = await world.start({ SIBLING_TIMEOUT_MS: '200' });
    const person = await identity.newPerson();
    world.siblings.faults.teams = fault;
    expect(outcome(await impatient.setStatus(admin, person, 'INACTIVE'))).toBe('503 service_unavailable');
    await identity.me(person).expect(200);
  });
});

describe('the last active admin', () => {
  test('can be neither demoted nor inactivated, though an inactive one exists', async () => {
    await identity.setStatus(admin, await personAs('ADMIN'), 'INACTIVE').expect(200);
    expect(outcome(await identity.setRole(admin, admin, 'PLAYER'))).toBe('409 last_admin');
    expect(outcome(await identity.setStatus(admin, admin, 'INACTIVE'))).toBe('409 last_admin');
  });

  test.each([
    ['demote each other', (as, other) => identity.setRole(as, other, 'PLAYER')],
    ['inactivate each other', (as, other) => identity.setStatus(as, other, 'INACTIVE')],
    ['step down', (as) => identity.setRole(as, as, 'PLAYER')],
  ])('remains when two admins %s at once', async (_, act) => {
    for (let round = 0; round < 4; round++) {
      const rival = await personAs('ADMIN');
      const replies = await Promise.all([act(admin, rival), act(rival, admin)]);
      const left = await world.sql("SELECT id FROM users WHERE role = 'ADMIN' AND status = 'ACTIVE'");

      expect(replies.filter(({ ok }) => ok)).toHaveLength(1);
      expect(left).toHaveLength(1);
      if (left[0].id === String(rival.id)) admin = rival;
    }
  });
});
