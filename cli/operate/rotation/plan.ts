import { z } from 'zod';
import { listOf } from '../../../common/settings';
import { joined } from '../../deploy/secret-values';
import type { Cluster } from '../cluster';
import type { Deployment } from '../deployments';
import type { Values } from '../secret';
import type { Terminal } from '../terminal';

export interface Step {
  title: string;
  /** Runs again after an interruption, until `values` are written. It is told when the step before ended. */
  prepare?: (previousEndedAt: number) => Promise<void>;
  /** Written into the Secret, after which the pods that read them are replaced. */
  values?: Values;
}

export interface Situation {
  cluster: Cluster;
  terminal: Terminal;
  identity: Deployment;
  /** Of the Secret, as this run found them. */
  values: Values;
  /** The value in use when the rotation began, and the one that replaces it. */
  old: string | undefined;
  fresh: string;
  leaked: boolean;
}

/** It must give the same steps when a rotation is taken up again. */
export type Plan = (situation: Situation) => Step[] | Promise<Step[]>;

/** Where the new value stays in its Secret until the rotation is over. */
export const FRESH_KEY = 'ROTATION_NEW';

export const listIn = (text = ''): string[] => listOf(z.string()).parse(text);

export function listed(secrets: (string | undefined)[]): string | undefined {
  return joined([...new Set(secrets.filter((secret) => secret !== undefined))]) || undefined;
}

/** At no moment does a pod use a value that another refuses. Extra values that were there before are kept. */
export function inThreeSteps({ values, old, fresh }: Situation, keys: { main: string; extra: string }) {
  const others = listIn(values[keys.extra]).filter((secret) => secret !== old && secret !== fresh);
  return {
    others,
    accept: { title: 'Accept the new one', values: { [keys.extra]: listed([fresh, ...others]) } },
    use: { title: 'Use the new one', values: { [keys.main]: fresh, [keys.extra]: listed([old, ...others]) } },
    drop: {
      title: `Drop the old one${others.length > 0 ? `, and keep the other ${keys.extra}` : ''}`,
      values: { [keys.extra]: listed(others) },
    },
  };
}
