import { createHash } from 'node:crypto';
import { VizLegendOptionsBuilder } from '@grafana/grafana-foundation-sdk/common';
import {
  DashboardBuilder,
  DatasourceVariableBuilder,
  RowBuilder,
  type Dashboard,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { DataqueryBuilder } from '@grafana/grafana-foundation-sdk/prometheus';
import { PanelBuilder } from '@grafana/grafana-foundation-sdk/timeseries';
import { queriesIn } from './queries';

interface Graph {
  title: string;
  /** Grafana's name for it. */
  unit: 'reqps' | 'ops' | 'ms' | 's' | 'short' | 'bytes';
  expr: string;
  legend: string;
}

function graphs(namespace: string): Record<string, Graph[]> {
  const { series, rate, percentile95, answers, forwarded, routeTime } = queriesIn(namespace, '$__rate_interval');
  const byOutcome = (metric: string) => ({ expr: rate(series(metric), 'outcome'), legend: '{{outcome}}' });
  const byPod = (expr: string) => ({ expr, legend: '{{pod}}' });
  const byRoute = (expr: string) => ({ expr, legend: '{{envoy_route}}' });
  const ours = 'job=~"gateway|ext-authz|identity"';
  const requests = 'techcup_http_request_duration_seconds';
  return {
    Gateway: [
      {
        title: 'Answers',
        unit: 'reqps',
        expr: rate(answers(), 'envoy_response_code_class'),
        legend: '{{envoy_response_code_class}}xx',
      },
      { title: 'Requests by route', unit: 'reqps', ...byRoute(forwarded()) },
      {
        title: 'Server errors by route',
        unit: 'reqps',
        ...byRoute(`${forwarded('envoy_response_code=~"5.."')} or 0 * ${forwarded()}`),
      },
      { title: 'Time by route, 95th percentile', unit: 'ms', ...byRoute(routeTime) },
      { title: 'Token checks that reach ext-authz', unit: 'ops', ...byOutcome('techcup_authz_decisions_total') },
      { title: 'Age of the revocations', unit: 's', ...byPod(series('techcup_revocation_feed_age_seconds')) },
    ],
    Identity: [
      { title: 'Logins', unit: 'ops', ...byOutcome('techcup_logins_total') },
      {
        title: 'Requests by operation',
        unit: 'reqps',
        expr: rate(series(`${requests}_count`), 'operation'),
        legend: '{{operation}}',
      },
      {
        title: 'Time by operation, 95th percentile',
        unit: 's',
        expr: percentile95(requests, 'operation'),
        legend: '{{operation}}',
      },
      { title: 'Waiting for a password hash', unit: 'short', ...byPod(series('techcup_hash_queue_length')) },
      {
        title: 'Database connections',
        unit: 'short',
        expr: `sum by (state) (${series('techcup_database_connections')})`,
        legend: '{{state}}',
      },
      { title: 'Reaches the database', unit: 'short', ...byPod(series('techcup_database_up')) },
      { title: 'Mails', unit: 'ops', ...byOutcome('techcup_mails_total') },
      {
        title: 'Age of the oldest waiting mail',
        unit: 's',
        expr: `max(${series('techcup_mail_oldest_age_seconds')})`,
        legend: 'age',
      },
    ],
    Processes: [
      { title: 'Replicas that answer', unit: 'short', expr: `sum by (job) (${series('up', ours)})`, legend: '{{job}}' },
      {
        title: 'CPU of the services, in cores',
        unit: 'short',
        ...byPod(rate(series('process_cpu_seconds_total', ours), 'pod')),
      },
      {
        title: 'Memory',
        unit: 'bytes',
        ...byPod(
          `${series('process_resident_memory_bytes', ours)} or ${series('envoy_server_memory_physical_size', ours)}`,
        ),
      },
    ],
  };
}

/* eslint-disable @typescript-eslint/no-deprecated -- Every Grafana reads this schema, and only the newest its successor. */
export function dashboard(namespace: string): Dashboard {
  const builder = new DashboardBuilder(`TechCup gateway (${namespace})`)
    // A uid has at most 40 characters, and a namespace up to 63.
    .uid(`techcup-gateway-${createHash('sha256').update(namespace).digest('hex').slice(0, 8)}`)
    .time({ from: 'now-3h', to: 'now' })
    .refresh('1m')
    .withVariable(new DatasourceVariableBuilder('datasource').type('prometheus'));
  for (const [title, row] of Object.entries(graphs(namespace))) {
    builder.withRow(new RowBuilder(title));
    for (const graph of row) builder.withPanel(timeSeries(graph));
  }
  return builder.build();
}

const timeSeries = ({ title, unit, expr, legend }: Graph) =>
  new PanelBuilder()
    .title(title)
    .span(8)
    .height(8)
    .unit(unit)
    .min(0)
    .legend(new VizLegendOptionsBuilder().showLegend(true))
    .datasource({ type: 'prometheus', uid: '${datasource}' })
    .withTarget(new DataqueryBuilder().refId('A').expr(expr).legendFormat(legend));
