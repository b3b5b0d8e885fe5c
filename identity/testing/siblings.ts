import { once } from 'node:events';
import express from 'express';

/** Plays the users and teams services on loopback. A test sets `faults[operation]` to take over one kind of call. */
export async function startSiblings() {
  let lastId = 5000;
  const state = { profiles: [], teams: [] as unknown, calls: [], faults: {} as Record<string, unknown> };

  function addProfile({ password, ...profile }) {
    const stored = { ...profile, id: ++lastId };
    state.profiles.push(stored);
    return stored;
  }

  const behaviour = {
    create({ body }, response) {
      const complete = body.birthDate && body.identificationNumber && body.schoolRelation && body.password;
      if (complete && !state.profiles.some(({ email }) => email === body.email)) response.json(addProfile(body));
      else response.status(409).json({ message: 'ERROR: duplicate key value violates constraint "uk_users_email"' });
    },
    list: (_, response) => response.json(state.profiles),
    remove({ params }, response) {
      const index = state.profiles.findIndex(({ id }) => id === Number(params.id));
      if (index >= 0) state.profiles.splice(index, 1);
      response.status(index >= 0 ? 200 : 404).end();
    },
    teams: (_, response) => response.json(state.teams),
  };
  const play = (operation) => (request, response) => {
    state.calls.push({ operation, headers: request.headers, body: request.body });
    (state.faults[operation] ?? behaviour[operation])(request, response);
  };

  const server = express()
    .use(express.json())
    .post('/api/users/register', play('create'))
    .get('/api/users', play('list'))
    .delete('/api/users/:id', play('remove'))
    .get('/api/teams', play('teams'))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');

  return Object.assign(state, {
    url: `http://127.0.0.1:${server.address().port}`,
    behaviour,
    addProfile,
    profilesOf: (email) => state.profiles.filter((profile) => profile.email.toLowerCase() === email.toLowerCase()),
    callsTo: (operation) => state.calls.filter((call) => call.operation === operation),
    reset: () => Object.assign(state, { teams: [], calls: [], faults: {} }),
    close() {
      server.closeAllConnections();
      server.close();
    },
  });
}
