import { randomBytes } from 'node:crypto';
import { dump } from 'js-yaml';
import { z } from 'zod';
import { identityVariables, type ResolvedSettings } from '../../charts/deployment/settings';
import { refuseLargeVariables } from '../../charts/deployment/values';
import { serviceAddress } from '../../charts/kubernetes/addresses';
import { DATABASE_NAME, OURS, PORTS, POSTGRES, SECRETS, type SecretVariable } from '../../charts/kubernetes/names';
import { featureSecrets, missingCompanions } from '../../common/identity-settings';
import { internalSecret, listOf, readSettings, signingSecret, type Environment } from '../../common/settings';
import { settingsSchema as identitySettings } from '../../identity/settings';
import { withDotenv } from '../project/dotenv';
import { loadSettings } from '../project/load';
import type { Workspace } from '../workspace';
import { feedCredentialOf, joined } from './secret-values';

type Values = Partial<Record<SecretVariable, string>>;

const random = (bytes: number) => () => randomBytes(bytes).toString('base64url');

const { ADMIN_EMAIL, ADMIN_DEFAULT_PASSWORD, DATABASE_URL } = identitySettings.shape;

const always = z.object({
  JWT_SECRET: signingSecret.default(random(48)),
  JWT_EXTRA_SECRETS: listOf(signingSecret).transform(joined).optional(),
  INTERNAL_SECRET: internalSecret.default(random(32)),
  INTERNAL_EXTRA_SECRETS: listOf(internalSecret).transform(joined).optional(),
  ADMIN_EMAIL: ADMIN_EMAIL.default('admin@techcup.local'),
  ADMIN_DEFAULT_PASSWORD: ADMIN_DEFAULT_PASSWORD.default(random(18)),
  ...featureSecrets,
  DATA_KEY: featureSecrets.DATA_KEY.default(random(32)),
  DATA_EXTRA_KEYS: listOf(signingSecret).transform(joined).optional(),
});

const withBundledDatabase = always.extend({
  // PostgreSQL's image reads it through a file, line by line.
  POSTGRES_PASSWORD: internalSecret.default(random(24)),
});

const withExternalDatabase = always.extend({
  DATABASE_URL: z.string('is required, since the settings say that the database is external').pipe(DATABASE_URL),
});

const UNUSED = {
  bundled: ['DATABASE_URL'],
  external: ['POSTGRES_PASSWORD'],
  cloudNativePg: ['DATABASE_URL', 'POSTGRES_PASSWORD'],
};

/** The Secrets as YAML, and notes on them that hold no secret. */
export function secrets(request: Workspace & { config?: string }): {
  yaml: string;
  notes: string[];
} {
  const environment = withDotenv(request.environment, request.cwd);
  const settings = loadSettings(request);
  const given = secretValues(settings, environment);
  const values = { ...given, FEED_CREDENTIAL: feedCredentialOf(given.JWT_SECRET) };
  refuseLargeVariables(values);
  return { yaml: secretsYaml(values, settings.namespace), notes: notesOn(values, settings, environment) };
}

function secretValues(settings: ResolvedSettings, environment: Environment): Values & { JWT_SECRET: string } {
  // Its operator makes the login.
  if (settings.database.kind === 'cloudNativePg') return readSettings(always, environment);
  if (settings.database.kind === 'external') return readSettings(withExternalDatabase, environment);
  const values = readSettings(withBundledDatabase, environment);
  const { host, port } = serviceAddress({ service: POSTGRES, port: PORTS.postgres }, settings);
  const login = `${DATABASE_NAME}:${encodeURIComponent(values.POSTGRES_PASSWORD)}`;
  return { ...values, DATABASE_URL: `postgres://${login}@${host}:${port}/${DATABASE_NAME}` };
}

function secretsYaml(values: Values, namespace: string): string {
  const names = Object.entries(SECRETS).flatMap(([key, name]) => (key in values ? name : []));
  const documents = [...new Set(names)].map((name) => ({
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: { name, namespace, labels: OURS },
    type: 'Opaque',
    stringData: Object.fromEntries(Object.entries(values).filter(([key]) => SECRETS[key as SecretVariable] === name)),
  }));
  // Quoted throughout: kubectl reads YAML 1.1, where far more than in 1.2 is a number or a boolean.
  return documents.map((document) => dump(document, { forceQuotes: true, lineWidth: -1 })).join('---\n');
}

function notesOn(values: Values, settings: ResolvedSettings, environment: Environment): string[] {
  const { namespace, database } = settings;
  const given = Object.keys(SECRETS).filter((name) => name !== 'FEED_CREDENTIAL' && environment[name]?.trim());
  const unused = given.filter((name) => UNUSED[database.kind].includes(name));
  const taken = given.filter((name) => !unused.includes(name));
  const template = '{{range .data}}{{. | base64decode | println}}{{end}}';
  return [
    ...(taken.length > 0 ? [`Taken from the environment or .env: ${taken.join(', ')}.`] : []),
    ...unused.map((name) => `${name} is not used, since the settings say that the database is ${database.kind}.`),
    ...missingCompanions({ ...identityVariables(settings), ...values }).map(
      ([name, needed]) =>
        `Identity does not start with ${name} and no ${needed}${needed in SECRETS ? '' : ' in identity.environment'}.`,
    ),
    "Once the Secrets exist, this shows the first admin's password and email:",
    `  kubectl -n ${namespace} get secret ${SECRETS.ADMIN_EMAIL} -o "go-template=${template}"`,
  ];
}
