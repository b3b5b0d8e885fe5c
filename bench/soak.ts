import { startOurs } from './gateway/ours';
import { writeTokens } from './gateway/tokens';
import { loadWith } from './gateway/wrk';
import { logouts, lookUps, passwordLogins, refreshes } from './identity/endpoints';
import { httpClient } from './measure/http-client';
import { alongside } from './measure/load';
import { figure, printTable } from './measure/report';
import { peakResidentMb, residentMb, type Process } from './measure/usage';
import type { Run } from './system/run';

const BUSY_PEOPLE = 1_000;
const LOGOUTS_A_SECOND = 10;

/** Memory, minute by minute, while the gateway is saturated and people log in, refresh and log out through it. */
export async function soak(run: Run): Promise<void> {
  const { stack, gateway } = await startOurs(run, BUSY_PEOPLE + 2 * LOGOUTS_A_SECOND * 60 * run.minutes);
  const load = loadWith(run, gateway, writeTokens(run, { count: BUSY_PEOPLE, valid: true }));

  const identity = run.keep(httpClient(`${stack.url}/api/identity`));
  const busy = (n: number) => n % BUSY_PEOPLE;
  const people = [
    { perSecond: 2, action: passwordLogins(identity, busy) },
    { perSecond: 20, action: refreshes(identity, busy) },
    { perSecond: 50, action: lookUps(identity, busy) },
    { perSecond: LOGOUTS_A_SECOND, action: logouts(identity, (n) => BUSY_PEOPLE + n) },
  ];
  const memory = (read: (processes: readonly Process[]) => number) => ({
    'Envoy MB': figure(read([stack.envoy.process])),
    'ext-authz MB': figure(read([stack.extAuthzs[0].process])),
    together: figure(read(gateway.processes)),
    'identity MB': figure(read([stack.identities[0].process])),
  });

  const rows: Record<string, Record<string, string>> = {};
  await alongside(people, async () => {
    for (let minute = 1; minute <= run.minutes; minute++) {
      const { perSecond } = await load(60);
      rows[`Minute ${minute}`] = { ...memory(residentMb), 'requests a second': figure(perSecond) };
      console.error(`Minute ${minute} of ${run.minutes}: ${figure(residentMb(gateway.processes))} MB`);
    }
  });
  printTable('Soak', { ...rows, Peak: memory(peakResidentMb) });
}
