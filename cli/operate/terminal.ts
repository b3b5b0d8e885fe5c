import { createInterface, type Interface } from 'node:readline';
import { UsageError } from '../../common/settings';

export interface Terminal {
  say: (line: string) => void;
  /** Ends the command unless the answer is yes. */
  confirm: (question: string) => Promise<void>;
}

/** `yes` answers every question. */
export async function withTerminal(yes: boolean | undefined, use: (terminal: Terminal) => Promise<void>) {
  let reader: Interface | undefined;
  let answers: AsyncIterator<string, undefined> | undefined;
  async function confirm(question: string): Promise<void> {
    if (yes) return;
    process.stdout.write(`${question} [y/N] `);
    reader ??= createInterface({ input: process.stdin, terminal: false });
    answers ??= reader[Symbol.asyncIterator]();
    const { value: answer } = await answers.next();
    if (answer === undefined || !process.stdin.isTTY) process.stdout.write('\n');
    if (answer === undefined) throw new UsageError('Stopped, since nobody answered. In a script, add --yes.');
    if (!/^(y|yes|s|s[ií])$/i.test(answer.trim())) throw new UsageError('Stopped.');
  }
  try {
    await use({ say: console.log, confirm });
  } finally {
    reader?.close();
  }
}
