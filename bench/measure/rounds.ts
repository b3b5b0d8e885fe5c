/** The value below which this share of the values lies, interpolated. */
export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const [below = NaN, above = NaN] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

/**
 * Half the 95% confidence interval of the median, as a share of it. The interval comes from the values' order alone,
 * so it assumes no distribution. With few values it is their whole range.
 */
export function spread(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const rank = Math.max(1, Math.floor((sorted.length - 1.96 * Math.sqrt(sorted.length)) / 2));
  const [low = NaN, high = NaN] = [sorted[rank - 1], sorted.at(-rank)];
  return (high - low) / 2 / median(values);
}

/** Round by round, so that what slowed the machine for a while cancels out. */
export const ratios = (values: readonly number[], baseline: readonly number[]): number[] =>
  values.map((value, round) => value / (baseline[round] ?? NaN));

/** Gives each contender's samples. Each round starts with another contender, so none always follows an idle spell. */
export async function interleave<Name extends string, Sample>(
  rounds: number,
  contenders: Record<Name, () => Promise<Sample>>,
): Promise<Record<Name, Sample[]>> {
  const names = Object.keys(contenders) as Name[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as Sample[]])) as Record<Name, Sample[]>;
  for (let round = 0; round < rounds; round++) {
    const first = round % names.length;
    for (const name of [...names.slice(first), ...names.slice(0, first)]) samples[name].push(await contenders[name]());
  }
  return samples;
}
