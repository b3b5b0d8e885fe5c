import { LIMITS } from '../../charts/envoy/limits';
import { answersOk, LOOPBACK } from './ports';

/** The calls that the local stack makes to Envoy's admin interface. */
export function envoyAdmin(port: number) {
  const url = `http://${LOOPBACK}:${port}`;
  const call = (path: string, method = 'GET') => fetch(url + path, { method, signal: AbortSignal.timeout(5_000) });

  async function statistics(filter: string): Promise<Map<string, number>> {
    const text = await (await call(`/stats?filter=${encodeURIComponent(filter)}`)).text();
    return new Map([...text.matchAll(/^(\S+): (\d+)$/gm)].map(([, name = '', value]) => [name, Number(value)]));
  }

  return {
    statistics,
    isReady: () => answersOk(`${url}/ready`),
    closeListeners: async () => (await call('/drain_listeners', 'POST')).text(),
    /** Streams aside, which do not end by themselves. */
    async activeRequests(): Promise<number> {
      const name = 'http.gateway.downstream_rq_active';
      const room = await statistics('circuit_breakers.high.remaining_rq$');
      const streams = [...room.values()].reduce((sum, left) => sum + LIMITS.upstreamStreams - left, 0);
      return ((await statistics(`^${name}$`)).get(name) ?? 0) - streams;
    },
  };
}
