const MILLISECONDS = { h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const BYTES = { GB: 1024 ** 3, MB: 1024 ** 2, KB: 1024, B: 1 };

/** Such as `'500ms'`, `'30s'`, `'5m'` or `'1h'`. */
export type Duration = `${number}${keyof typeof MILLISECONDS}`;

/** Such as `'16KB'` or `'10MB'`. A KB is 1,024 bytes. */
export type Size = `${number}${keyof typeof BYTES}`;

function parser(units: Record<string, number>) {
  return (text: unknown): number | undefined => {
    const [, amount, unit = ''] = (typeof text === 'string' && /^(\d+(?:\.\d+)?)([A-Za-z]+)$/.exec(text)) || [];
    return Object.hasOwn(units, unit) ? Math.round(Number(amount) * Number(units[unit])) : undefined;
  };
}

function formatter(units: Record<string, number>) {
  return (amount: number): string => {
    const [unit, size] = Object.entries(units).find(([, size]) => amount % size === 0) ?? ['', 1];
    return `${amount / size}${unit}`;
  };
}

export const parseDuration = parser(MILLISECONDS);
export const formatDuration = formatter(MILLISECONDS);
export const parseSize = parser(BYTES);
export const formatSize = formatter(BYTES);
