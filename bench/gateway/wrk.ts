import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { z } from 'zod';
import { findTool } from '../measure/machine';
import type { Sample } from '../measure/report';
import { cpuMicroseconds, residentMb, type Process } from '../measure/usage';
import type { Run } from '../system/run';
import type { Tokens } from './tokens';

export const CONNECTIONS = 64;
export const PATH = '/api/teams/7';
const ORIGIN = 'http://localhost:5173';

export interface Target {
  url: string;
  processes: readonly Process[];
  /** False where junk gets through. */
  checksTokens: boolean;
}

const count = z.number();
const summary = z.object({
  requests: count,
  durationUs: count,
  refused: count,
  lost: count,
  p50Us: count,
  p99Us: count,
});

/** Sends the tokens in turn, beginning at `from`, whatever the answers are. */
export async function runWrk(
  { environment }: Run,
  load: { url: string; tokens: Tokens; from: number; connections: number; seconds: number },
): Promise<z.infer<typeof summary>> {
  const { url, tokens, from, connections, seconds } = load;
  const { stdout } = await promisify(execFile)(findTool('wrk', environment), [
    ...['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout=10s', '-s', join(__dirname, 'wrk.lua'), url + PATH],
    ...['--', tokens.file, String(from), ORIGIN],
  ]);
  return summary.parse(JSON.parse(stdout.slice(stdout.lastIndexOf('{'))));
}

/**
 * Gives a function that loads the target for some seconds, and fails on a wrong answer. Each call goes on with the
 * token after the last one sent.
 */
export function loadWith(run: Run, target: Target, tokens: Tokens) {
  let sent = 0;

  return async (seconds: number): Promise<Sample & { requests: number }> => {
    const load = { url: target.url, tokens, from: sent, connections: CONNECTIONS, seconds };
    const cpuBefore = cpuMicroseconds(target.processes);
    const { requests, durationUs, refused, lost, p50Us, p99Us } = await runWrk(run, load);
    const toRefuse = target.checksTokens && !tokens.valid ? requests : 0;
    if (refused !== toRefuse || lost > 0) {
      throw new Error(
        `Of ${requests} requests, ${refused} were refused instead of ${toRefuse}, and ${lost} were lost.`,
      );
    }
    sent += requests + CONNECTIONS;
    return {
      requests,
      perSecond: (1e6 * requests) / durationUs,
      p50Ms: p50Us / 1000,
      p99Ms: p99Us / 1000,
      cpuUs: (cpuMicroseconds(target.processes) - cpuBefore) / requests,
      memoryMb: residentMb(target.processes),
    };
  };
}
