import { randomBytes } from 'node:crypto';
import { Client } from 'pg';

/** Runs one statement on a connection of its own, and returns the rows. */
export async function query(url, text, values = []) {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Makes an empty database in the test run's PostgreSQL, and returns its URL. */
export async function createDatabase() {
  const url = new URL(process.env.TEST_DATABASE_URL);
  const name = `test_${randomBytes(6).toString('hex')}`;
  await query(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}
