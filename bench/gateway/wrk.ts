import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { z } from 'zod';
import { findTool } from '../measure/machine';
import type { Sample } from '../measure/report';
import { cpuMicroseconds, residentMb, type Process } from '../measure/usage';
import type { Run } from '../system/run';
import type { Tokens } from './tokens';

const CONNECTIONS = 64;
const PATH = '/api/teams/7';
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

/** Gives a function that loads the target for some seconds. Each call goes on with the token after the last one sent. */
export function loadWith(run: Run, target: Target, tokens: Tokens) {
  const wrk = findTool('wrk', run.environment);
  const script = join(__dirname, 'wrk.lua');
  let sent = 0;

  return async (seconds: number): Promise<Sample & { requests: number }> => {
    const options = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout=10s', '-s', script];
    const cpuBefore = cpuMicroseconds(target.processes);
    const { stdout } = await promisify(execFile)(wrk, [
      ...[...options, target.url + PATH],
      ...['--', tokens.file, String(sent), ORIGIN],
    ]);
    const { requests, durationUs, refused, lost, p50Us, p99Us } = summary.parse(
      JSON.parse(stdout.slice(stdout.lastIndexOf('{'))),
    );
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
