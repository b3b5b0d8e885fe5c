import { ApiObject } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { OPERATIONS_PATHS } from '../../common/operations';
import { alerts, backupAlert } from './alerts';
import { dashboard } from './dashboard';
import { BACKUP, NAME_LABEL, OURS } from './names';
import type { System } from './system';

/** For the Prometheus Operator, and for the sidecar from which Grafana takes its dashboards. */
export function addMonitoring(scope: Construct, { settings }: System): void {
  const { monitoring, namespace, database } = settings;
  const add = (kind: string, spec: object) =>
    new ApiObject(scope, kind, {
      apiVersion: 'monitoring.coreos.com/v1',
      kind,
      metadata: { name: 'techcup-gateway', labels: { ...OURS, ...monitoring.labels } },
      spec,
    });

  if (monitoring.podMonitor) {
    add('PodMonitor', {
      selector: { matchLabels: OURS },
      jobLabel: NAME_LABEL,
      podMetricsEndpoints: [{ port: 'operations', path: OPERATIONS_PATHS.metrics }],
    });
  }
  if (monitoring.alerts) {
    const backups = database.kind === 'bundled' && database.backup ? [backupAlert(namespace, BACKUP)] : [];
    const rules = [...alerts(namespace), ...backups].map(({ name, severity, summary, ...condition }) => ({
      alert: name,
      ...condition,
      labels: { severity, namespace },
      annotations: { summary },
    }));
    add('PrometheusRule', { groups: [{ name: 'techcup-gateway', rules }] });
  }
  if (monitoring.dashboard) {
    new kplus.ConfigMap(scope, 'dashboard', {
      metadata: { name: 'techcup-gateway-dashboard', labels: { ...OURS, grafana_dashboard: '1' } },
      // The sidecar puts every namespace's files into one folder.
      data: { [`techcup-gateway-${namespace}.json`]: JSON.stringify(dashboard(namespace), null, 2) },
    });
  }
}
