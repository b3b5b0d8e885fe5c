import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import supertest from 'supertest';
import { standIn } from './stand-in';

const folder = mkdtempSync(join(tmpdir(), 'techcup-stand-in-'));
afterAll(() => rmSync(folder, { recursive: true }));

const start = () => supertest(standIn('users', folder));
const details = {
  birthDate: '2001-02-03',
  identificationType: 'CC',
  identificationNumber: 1,
  schoolRelation: 'STUDENT',
};
const register = (users, email) =>
  users.post('/api/users/register').send({ name: 'Ana', email, password: 'x', ...details });

test('profiles and deletions survive a restart, even after a write that was cut short', async () => {
  const first = start();
  const [kept, deleted] = [(await register(first, 'kept@x.co')).body, (await register(first, 'gone@x.co')).body];
  await first.delete(`/api/users/${deleted.id}`).expect(200);
  appendFileSync(join(folder, 'stand-in-users.jsonl'), '\n{"id":');

  const second = start();
  expect((await second.get(`/api/users/${kept.id}`)).body).toMatchObject({ id: kept.id, email: 'kept@x.co' });
  await register(second, 'kept@x.co').expect(409);
  const again = (await register(second, 'gone@x.co').expect(200)).body;
  expect(again.id).toBeGreaterThan(deleted.id);
  expect((await start().get('/api/users')).body.map(({ id }) => id)).toEqual([kept.id, again.id]);
});
