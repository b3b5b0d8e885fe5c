import type { DayOfSignIns } from '../../core/audit/sign-ins';

const HEIGHT = 100;

/** The least of 2, 4, 6, 8, 10, 20, 40… that holds the value, so that its half is a round number too. */
function ceiling(value: number): number {
  const step = 2 * 10 ** Math.max(0, Math.ceil(Math.log10(value)) - 1);
  return Math.max(1, Math.ceil(value / step)) * step;
}

interface Props {
  days: DayOfSignIns[];
  label: string;
  dayName: (day: string) => string;
  describe: (day: DayOfSignIns) => string;
  number: (value: number) => string;
}

/** Failures stand on top of successes. The bars stretch to any width, so the axes are HTML, which keeps its size. */
export function Chart({ days, label, dayName, describe, number }: Props) {
  const top = ceiling(Math.max(...days.map(({ successes, failures }) => successes + failures)));
  const height = (count: number) => count && Math.max(1, Math.round((10 * HEIGHT * count) / top) / 10);
  const marked = days.filter((_, index) => [0, days.length >> 1, days.length - 1].includes(index));
  return (
    <div class="chart">
      <div class="scale" aria-hidden="true">
        {[top, top / 2, 0].map((value) => (
          <span>{number(value)}</span>
        ))}
      </div>
      <svg viewBox={`0 0 ${days.length} ${HEIGHT}`} preserveAspectRatio="none" role="img" aria-label={label}>
        <path d={[0, HEIGHT / 2, HEIGHT].map((y) => `M0 ${y}H${days.length}`).join('')} />
        {days.map((day, index) => {
          const [below, above] = [height(day.successes), height(day.failures)];
          const bar = { x: index + 0.15, width: 0.7 };
          return (
            <g>
              <title>{describe(day)}</title>
              <rect class="successes" {...bar} y={HEIGHT - below} height={below} />
              <rect class="failures" {...bar} y={HEIGHT - below - above} height={above} />
            </g>
          );
        })}
      </svg>
      <div class="days" aria-hidden="true">
        {marked.map(({ day }) => (
          <span>{dayName(day)}</span>
        ))}
      </div>
    </div>
  );
}
