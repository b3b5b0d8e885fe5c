export interface Result {
  check: 'gateway' | 'tls' | 'login' | 'cors' | 'cookie' | 'address' | 'siblings' | 'mail' | 'clock';
  outcome: 'ok' | 'finding' | 'skipped';
  message: string;
  /** Of a finding: what to change. */
  fix?: string;
}

/** The three ways for a check to end. */
export const resultsOf = (check: Result['check']) => ({
  ok: (message: string): Result => ({ check, outcome: 'ok', message }),
  skipped: (message: string): Result => ({ check, outcome: 'skipped', message }),
  finding: (message: string, fix: string): Result => ({ check, outcome: 'finding', message, fix }),
});

export const findingsIn = (results: Result[]): Result[] => results.filter(({ outcome }) => outcome === 'finding');

export function describe(results: Result[]): string {
  const lines = results.flatMap(({ check, outcome, message, fix }) => [
    `${(outcome === 'finding' ? 'FINDING' : outcome).padEnd(8)} ${check.padEnd(9)} ${message}`,
    ...(fix ? [`${' '.repeat(18)} → ${fix}`] : []),
  ]);
  const { length } = findingsIn(results);
  // Messages quote the server, which must not steer the terminal.
  const printable = lines.map((line) => line.replace(/\p{Cc}/gu, ' '));
  return [...printable, '', `${length || 'No'} finding${length === 1 ? '' : 's'}.`].join('\n');
}
