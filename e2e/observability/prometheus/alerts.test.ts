import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { render } from '../../../charts/kubernetes/testing/render';

const { spec } = render({ monitoring: { alerts: true }, database: { kind: 'bundled', backup: {} } }).one(
  'PrometheusRule',
  'techcup-gateway',
);

// One sample a minute, for two hours.
const steady = (value) => `${value}x120`;
const perMinute = (step) => `0+${step}x120`;

const up = (identity) => ({
  'up{job="gateway"}': steady(1),
  'up{job="ext-authz"}': steady(1),
  'up{job="identity",pod="a"}': steady(0),
  'up{job="identity",pod="b"}': steady(identity),
});
const answers = (errors) => ({
  'envoy_http_downstream_rq_xx{envoy_http_conn_manager_prefix="gateway",envoy_response_code_class="2"}': perMinute(
    100 - errors,
  ),
  'envoy_http_downstream_rq_xx{envoy_http_conn_manager_prefix="gateway",envoy_response_code_class="5"}':
    perMinute(errors),
  'envoy_http_downstream_rq_xx{envoy_http_conn_manager_prefix="operations",envoy_response_code_class="5"}':
    perMinute(50),
});
const forwarded = (errors) => ({
  'envoy_vhost_route_upstream_rq{envoy_route="teams",envoy_response_code="404"}': perMinute(100 - errors),
  'envoy_vhost_route_upstream_rq{envoy_route="teams",envoy_response_code="503"}': perMinute(errors),
  'envoy_vhost_route_upstream_rq{envoy_route="users",envoy_response_code="200"}': perMinute(10_000),
});
const times = (slow) => ({
  'envoy_vhost_route_upstream_rq_time_bucket{envoy_route="teams",le="2500"}': perMinute(100 - slow),
  'envoy_vhost_route_upstream_rq_time_bucket{envoy_route="teams",le="5000"}': perMinute(100),
  'envoy_vhost_route_upstream_rq_time_bucket{envoy_route="teams",le="+Inf"}': perMinute(100),
});
const logins = (success, refused) => ({
  'techcup_logins_total{outcome="success"}': perMinute(success),
  'techcup_logins_total{outcome="failure"}': perMinute(refused / 2),
  'techcup_logins_total{outcome="throttled"}': perMinute(refused / 2),
});
const backup = (times) =>
  Object.fromEntries(
    Object.entries({ created: 1, status_last_schedule_time: 100, ...times }).map(([name, time]) => [
      `kube_cronjob_${name}{cronjob="identity-postgres-backup"}`,
      steady(time),
    ]),
  );
const ofPod = (metric, values, labels = '') => ({ [`${metric}{pod="a"${labels}}`]: values });

/** For each alert: series on which it fires, with which labels and in which minute, and series on which it never does. */
const CASES = {
  TechcupComponentDown: {
    fires: [up(0), { 'up{job="gateway"}': steady(1), 'up{job="ext-authz"}': steady(1) }],
    labels: { job: 'identity' },
    minute: 2,
    quiet: [up(1)],
  },
  TechcupGatewayErrors: { fires: [answers(6)], minute: 6, quiet: [answers(4)] },
  TechcupRouteErrors: { fires: [forwarded(6)], labels: { envoy_route: 'teams' }, minute: 11, quiet: [forwarded(4)] },
  TechcupRouteSlow: { fires: [times(6)], labels: { envoy_route: 'teams' }, minute: 11, quiet: [times(4)] },
  TechcupRevocationsStale: {
    fires: [ofPod('techcup_revocation_feed_age_seconds', steady(11))],
    labels: { pod: 'a' },
    minute: 1,
    quiet: [ofPod('techcup_revocation_feed_age_seconds', steady(9))],
  },
  TechcupDatabaseDown: {
    fires: [ofPod('techcup_database_up', steady(0))],
    labels: { pod: 'a' },
    minute: 1,
    quiet: [ofPod('techcup_database_up', steady(1))],
  },
  TechcupDatabasePoolFull: {
    fires: [ofPod('techcup_database_connections', steady(1), ',state="waiting"')],
    labels: { pod: 'a', state: 'waiting' },
    minute: 5,
    quiet: [
      ofPod('techcup_database_connections', steady(0), ',state="waiting"'),
      ofPod('techcup_database_connections', steady(10), ',state="used"'),
    ],
  },
  TechcupLoginsShed: {
    fires: [ofPod('techcup_hash_rejections_total', perMinute(1))],
    minute: 6,
    quiet: [ofPod('techcup_hash_rejections_total', steady(500))],
  },
  TechcupLoginsFailing: { fires: [logins(60, 70)], minute: 15, quiet: [logins(80, 70), logins(0, 50)] },
  TechcupMailStuck: {
    fires: [ofPod('techcup_mail_oldest_age_seconds', steady(601))],
    minute: 5,
    quiet: [ofPod('techcup_mail_oldest_age_seconds', steady(599))],
  },
  TechcupBackupFailing: {
    fires: [backup({ status_last_successful_time: 50 }), backup({})],
    labels: { cronjob: 'identity-postgres-backup' },
    minute: 60,
    quiet: [backup({ status_last_successful_time: 150 })],
  },
};

const { rules } = spec.groups[0];

const inNamespace = (namespace, series) =>
  Object.entries(series).map(([name, values]) => ({ series: name.replace('{', `{namespace="${namespace}",`), values }));

function promtool(tests) {
  const folder = mkdtempSync(join(tmpdir(), 'techcup-alerts-'));
  writeFileSync(join(folder, 'rules.json'), JSON.stringify(spec));
  writeFileSync(
    join(folder, 'tests.json'),
    JSON.stringify({ rule_files: ['rules.json'], tests: tests.map((one) => ({ interval: '1m', ...one })) }),
  );
  const { error, status, stdout, stderr } = spawnSync('promtool', ['test', 'rules', 'tests.json'], { cwd: folder });
  rmSync(folder, { recursive: true });
  if (error) throw error;
  return status === 0 ? 'passed' : `${stdout}${stderr}`;
}

test.each(rules)(
  '$alert fires in time, and only on its own namespace’s trouble',
  ({ alert, labels: given, annotations }) => {
    const { fires, labels, minute, quiet } = CASES[alert];
    const summary = annotations.summary.replace(/{{ \$labels\.(\w+) }}/g, (_, name) => labels[name]);
    const firing = [{ exp_labels: { ...given, ...labels }, exp_annotations: { summary } }];
    const at = (minutes, exp_alerts) => ({ eval_time: `${minutes}m`, alertname: alert, exp_alerts });
    const tests = [
      ...fires.map((series) => ({
        input_series: inNamespace('techcup', series),
        alert_rule_test: [at(minute - 1, []), at(minute, firing)],
      })),
      ...quiet.map((series) => ({
        input_series: [...inNamespace('techcup', series), ...inNamespace('another', fires[0])],
        alert_rule_test: [at(minute, []), at(90, [])],
      })),
    ];
    expect(promtool(tests)).toBe('passed');
  },
);
