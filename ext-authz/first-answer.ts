/**
 * Starts an attempt, and another each `everyMs` while none has ended. Gives the first success and aborts the rest.
 * Fails when none is left under way, or after `timeoutMs`.
 */
export function firstAnswer<Answer>(
  attempt: (signal: AbortSignal) => Promise<Answer>,
  { everyMs, timeoutMs }: { everyMs: number; timeoutMs: number },
): Promise<Answer> {
  const underWay = new Set<AbortController>();
  const timers: NodeJS.Timeout[] = [];
  return new Promise<Answer>((resolve, reject) => {
    const start = () => {
      const own = new AbortController();
      underWay.add(own);
      attempt(own.signal)
        .finally(() => underWay.delete(own))
        .then(resolve, (error: unknown) => {
          if (underWay.size === 0) reject(error instanceof Error ? error : new Error(String(error)));
        });
    };
    const giveUp = () => reject(new Error(`no answer in ${timeoutMs} ms`));
    timers.push(setInterval(start, everyMs), setTimeout(giveUp, timeoutMs));
    start();
  }).finally(() => {
    timers.forEach(clearTimeout);
    for (const other of underWay) other.abort();
  });
}
