import { isActiveAdmin } from '../../core/accounts/admins';
import { signInsByDay, type DayOfSignIns } from '../../core/audit/sign-ins';
import { address, Card, page, redirect, Table, texts } from '../kit';
import { Chart } from './chart';
import { Console, SECTION_NAMES, SECTIONS } from './frame';

const DAYS = 30;

const formatsOf = (locale: string) => ({
  days: new Intl.DateTimeFormat(locale, { day: 'numeric', month: 'short', timeZone: 'UTC' }),
  numbers: new Intl.NumberFormat(locale),
});

const TEXTS = texts({
  en: {
    ...formatsOf('en-GB'),
    lead: (zone: string) => `Who is getting in, and who is not. Days and times are those of ${zone}.`,
    successes: 'Sign-ins',
    failures: 'Failed attempts',
    today: 'today',
    period: `in ${DAYS} days`,
    chart: `The last ${DAYS} days`,
    chartLabel: 'Sign-ins and failed attempts on each day. The table below has the figures.',
    table: 'Show as a table',
    day: 'Day',
  },
  es: {
    ...formatsOf('es'),
    lead: (zone: string) => `Quién logra entrar y quién no. Los días y las horas son los de ${zone}.`,
    successes: 'Inicios de sesión',
    failures: 'Intentos fallidos',
    today: 'hoy',
    period: `en ${DAYS} días`,
    chart: `Los últimos ${DAYS} días`,
    chartLabel: 'Inicios de sesión e intentos fallidos de cada día. Las cifras están en la tabla de abajo.',
    table: 'Ver como tabla',
    day: 'Día',
  },
});

const ACTIONS = { successes: 'LOGIN', failures: 'LOGIN_FAILED' };
const KINDS = ['successes', 'failures'] as const;

export const overview = page({
  path: SECTIONS.overview,
  access: ['ADMIN', 'ORGANIZER'],
  async show({ context, caller, language }) {
    if (!isActiveAdmin(caller.account)) return redirect(SECTIONS.invitations);
    const t = TEXTS[language];
    const days = await signInsByDay(context, DAYS);
    const number = (value: number) => t.numbers.format(value);
    const dayName = (day: string) => t.days.format(new Date(day));
    const describe = (day: DayOfSignIns) =>
      [dayName(day.day), ...KINDS.map((kind) => `${t[kind]}: ${number(day[kind])}`)].join(' · ');
    const totals = (period: DayOfSignIns[], name: string) =>
      KINDS.map((kind) => (
        <a class="card" href={address(SECTIONS.audit, { action: ACTIONS[kind], from: period[0]?.day })}>
          <b>{number(period.reduce((sum, day) => sum + day[kind], 0))}</b> {t[kind]} {name}
        </a>
      ));
    return (
      <Console title={SECTION_NAMES[language].overview} lead={t.lead(context.settings.TZ)}>
        <div class="totals">
          {totals(days.slice(-1), t.today)}
          {totals(days, t.period)}
        </div>
        <Card title={t.chart}>
          <p class="row legend" aria-hidden="true">
            {KINDS.map((kind) => (
              <span class={kind}>{t[kind]}</span>
            ))}
          </p>
          <Chart days={days} label={t.chartLabel} dayName={dayName} describe={describe} number={number} />
          <details>
            <summary>{t.table}</summary>
            <Table
              caption={t.chart}
              rows={days.toReversed()}
              empty=""
              columns={[
                {
                  title: t.day,
                  cell: ({ day }) => <a href={address(SECTIONS.audit, { from: day, to: day })}>{dayName(day)}</a>,
                },
                ...KINDS.map((kind) => ({ title: t[kind], cell: (day: DayOfSignIns) => number(day[kind]) })),
              ]}
            />
          </details>
        </Card>
      </Console>
    );
  },
});
