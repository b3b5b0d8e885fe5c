import { createInterface } from 'node:readline/promises';
import { text } from 'node:stream/consumers';

export const pipedPassword = async (): Promise<string> => (await text(process.stdin)).replace(/\r?\n$/, '');

/** Asks for it unseen, or takes what is piped in. */
export async function readPassword(email: string): Promise<string> {
  if (!process.stdin.isTTY) return pipedPassword();
  // With no output, readline echoes nothing.
  const reader = createInterface({ input: process.stdin, terminal: true });
  reader.on('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  process.stderr.write(`Password of ${email}: `);
  try {
    return await reader.question('');
  } finally {
    reader.close();
    process.stderr.write('\n');
  }
}
