import { EXT_AUTHZ, GATEWAY, IDENTITY } from './names';
import { queriesIn } from './queries';

export interface Alert {
  name: string;
  severity: 'warning' | 'critical';
  summary: string;
  expr: string;
  /** How long it must hold. */
  for: string;
}

/** docs/monitoring.md says what to do about each. */
export function alerts(namespace: string): Alert[] {
  const { series, rate, answers, forwarded, routeTime } = queriesIn(namespace);
  const logins = (...matchers: string[]) => rate(series('techcup_logins_total', ...matchers));
  const refusedLogins = logins('outcome=~"failure|throttled"');
  const noReplica = (job: string) =>
    `label_replace(absent(${series('up', `job="${job}"`)} == 1), "job", "${job}", "", "")`;

  return [
    {
      name: 'TechcupComponentDown',
      severity: 'critical',
      summary: 'No replica of {{ $labels.job }} answers.',
      expr: [GATEWAY, EXT_AUTHZ, IDENTITY].map(noReplica).join(' or '),
      for: '2m',
    },
    {
      name: 'TechcupGatewayErrors',
      severity: 'critical',
      summary: 'Over 5% of all answers are server errors.',
      expr: `${rate(answers('envoy_response_code_class="5"'))} / ${rate(answers())} > 0.05`,
      for: '5m',
    },
    {
      name: 'TechcupRouteErrors',
      severity: 'warning',
      summary: 'Over 5% of the answers on {{ $labels.envoy_route }} are server errors.',
      expr: `${forwarded('envoy_response_code=~"5.."')} / ${forwarded()} > 0.05`,
      for: '10m',
    },
    {
      name: 'TechcupRouteSlow',
      severity: 'warning',
      summary: 'One request in twenty on {{ $labels.envoy_route }} takes over 2.5 s.',
      expr: `${routeTime} > 2500`,
      for: '10m',
    },
    {
      name: 'TechcupRevocationsStale',
      severity: 'critical',
      summary: '{{ $labels.pod }} hears of no revocations, so it still accepts the tokens of people who log out.',
      expr: `${series('techcup_revocation_feed_age_seconds')} > 10`,
      for: '1m',
    },
    {
      name: 'TechcupDatabaseDown',
      severity: 'critical',
      summary: '{{ $labels.pod }} cannot reach the database, so nobody can log in there.',
      expr: `${series('techcup_database_up')} == 0`,
      for: '1m',
    },
    {
      name: 'TechcupDatabasePoolFull',
      severity: 'warning',
      summary: 'Requests in {{ $labels.pod }} are waiting for a database connection.',
      expr: `${series('techcup_database_connections', 'state="waiting"')} > 0`,
      for: '5m',
    },
    {
      name: 'TechcupLoginsShed',
      severity: 'warning',
      summary: 'The queue for password hashing is full, and logins get 503.',
      expr: `${rate(series('techcup_hash_rejections_total'))} > 0`,
      for: '5m',
    },
    {
      name: 'TechcupLoginsFailing',
      severity: 'warning',
      summary: 'Most logins are refused, at over one a second.',
      expr: `${refusedLogins} > 1 and ${refusedLogins} / ${logins()} > 0.5`,
      for: '10m',
    },
    {
      name: 'TechcupMailStuck',
      severity: 'warning',
      summary: 'A mail has waited for over 10 minutes, so invitations and password resets do not arrive.',
      expr: `max by (namespace) (${series('techcup_mail_oldest_age_seconds')}) > 600`,
      for: '5m',
    },
  ];
}

/** From kube-state-metrics. A job that has never succeeded counts from when it was made. */
export function backupAlert(namespace: string, cronJob: string): Alert {
  const time = (metric: string) =>
    `max by (namespace, cronjob) (kube_cronjob_${metric}{namespace="${namespace}",cronjob="${cronJob}"})`;
  return {
    name: 'TechcupBackupFailing',
    severity: 'warning',
    summary: 'The last scheduled backup has not succeeded.',
    expr: `${time('status_last_schedule_time')} > (${time('status_last_successful_time')} or ${time('created')})`,
    for: '1h',
  };
}
