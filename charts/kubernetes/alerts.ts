import { EXT_AUTHZ, GATEWAY, IDENTITY } from './names';

export interface Alert {
  name: string;
  severity: 'warning' | 'critical';
  summary: string;
  expr: string;
  /** How long it must hold. */
  for: string;
}

/** docs/operate.md says what to do about each. */
export function alerts(namespace: string): Alert[] {
  const series = (metric: string, ...matchers: string[]) =>
    `${metric}{${[`namespace="${namespace}"`, ...matchers].join(',')}}`;
  const rate = (selector: string, ...by: string[]) =>
    `sum by (${['namespace', ...by].join(', ')}) (rate(${selector}[5m]))`;
  const answers = (...matchers: string[]) =>
    rate(series('envoy_http_downstream_rq_xx', 'envoy_http_conn_manager_prefix="gateway"', ...matchers));
  const forwarded = (...matchers: string[]) => rate(series('envoy_vhost_route_upstream_rq', ...matchers), 'route');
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
      expr: `${answers('envoy_response_code_class="5"')} / ${answers()} > 0.05`,
      for: '5m',
    },
    {
      name: 'TechcupRouteErrors',
      severity: 'warning',
      summary: 'Over 5% of the answers on {{ $labels.route }} are server errors.',
      expr: `${forwarded('envoy_response_code=~"5.."')} / ${forwarded()} > 0.05`,
      for: '10m',
    },
    {
      name: 'TechcupRouteSlow',
      severity: 'warning',
      summary: 'One request in twenty on {{ $labels.route }} takes over 2.5 s.',
      expr: `histogram_quantile(0.95, ${rate(series('envoy_vhost_route_upstream_rq_time_bucket'), 'route', 'le')}) > 2500`,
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
