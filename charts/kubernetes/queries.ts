/** The pieces of PromQL that the alerts and the dashboard share. */
export function queriesIn(namespace: string, window = '5m') {
  const series = (metric: string, ...matchers: string[]) =>
    `${metric}{${[`namespace="${namespace}"`, ...matchers].join(',')}}`;
  const rate = (selector: string, ...by: string[]) =>
    `sum by (${['namespace', ...by].join(', ')}) (rate(${selector}[${window}]))`;
  const percentile95 = (histogram: string, by: string) =>
    `histogram_quantile(0.95, ${rate(series(`${histogram}_bucket`), by, 'le')})`;
  return {
    series,
    rate,
    percentile95,
    /** Every answer of the gateway, its own included. */
    answers: (...matchers: string[]) =>
      series('envoy_http_downstream_rq_xx', 'envoy_http_conn_manager_prefix="gateway"', ...matchers),
    /** The requests that went to an upstream, by route. */
    forwarded: (...matchers: string[]) => rate(series('envoy_vhost_route_upstream_rq', ...matchers), 'envoy_route'),
    /** In milliseconds. */
    routeTime: percentile95('envoy_vhost_route_upstream_rq_time', 'envoy_route'),
  };
}
