import { resolveSettings } from '../../charts/deployment/settings';
import { accessLogAt, collectorAt, type Backend, type GatewayOptions } from '../../charts/envoy/options';
import type { RouteTable } from '../../charts/routing/table';
import { identity } from '../../charts/routing/upstream';
import { readSettings, UsageError, withoutBlanks, type Environment } from '../../common/settings';
import type { Workspace } from '../workspace';
import { localSecrets } from './data-folder';
import { openDatabase, pointedAt, type LocalDatabase } from './database';
import { startEnvoy, type Envoy } from './envoy';
import { provideEnvoy } from './envoy-binary';
import { extAuthzEnvironment } from './ext-authz-environment';
import { startInbox, type Inbox } from './mail';
import { HOME, homePage, withHomePage } from './pages/home';
import { servePages } from './pages/serve';
import { freePort, isPortFree, LOOPBACK } from './ports';
import { launchService, type Service, type LaunchOptions } from './service';
import { localSettingsSchema } from './settings';
import { Siblings, type Sibling } from './siblings';

export interface StackOptions extends Workspace {
  table: RouteTable;
  /** Default: true. REMEMBER_DECISIONS wins. */
  rememberDecisions?: boolean;
  /** Default: the local frontends'. FRONTEND_URL wins. */
  origins?: readonly string[];
  cors?: GatewayOptions['cors'];
  /** Serves a page at `/`, unless a route takes that. Default: false. */
  withHome?: boolean;
  /** Of identity and of ext-authz. Default: 1. */
  replicas?: number;
  /** Default: none. */
  trustedProxyHops?: number;
  /** Gets each line that Envoy and the services log. */
  onLine?: (line: string) => void;
  onStandIn?: (sibling: Sibling) => void;
  /** Gives up a start that is under way. */
  signal?: AbortSignal;
}

export interface Stack {
  url: string;
  /** The settings in force: those given, over the local defaults and secrets. */
  environment: Environment;
  gateway: GatewayOptions;
  database: LocalDatabase;
  /** Undefined when mail goes to the server of SMTP_URL. */
  inbox?: Inbox;
  identities: Replicas;
  extAuthzs: Replicas;
  envoy: Envoy;
  updateRoutes(table: RouteTable): Promise<void>;
  stop(): Promise<void>;
}

type Replicas = readonly [Service, ...Service[]];
type Keep = <Part extends { stop(): Promise<void> }>(part: Part) => Part;

/** Starts the production parts on loopback. The gateway opens last, so once it answers, everything does. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const started: { stop(): Promise<void> }[] = [];
  let stopping = Promise.resolve();
  const stop = () =>
    (stopping = stopping.then(async () => {
      for (const part of started.splice(0).reverse()) await part.stop();
    }));
  const keep: Keep = (part) => {
    started.push(part);
    options.signal?.throwIfAborted();
    return part;
  };
  const giveUp = () => void stop();
  options.signal?.addEventListener('abort', giveUp);
  try {
    return { ...(await startParts(options, keep)), stop };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    options.signal?.removeEventListener('abort', giveUp);
  }
}

async function startParts(options: StackOptions, keep: Keep): Promise<Omit<Stack, 'stop'>> {
  const { onLine, replicas = 1 } = options;
  const { POSTGRES_PASSWORD: _, ...secrets } = localSecrets(options);
  const given: Environment = { ...LOCAL_DEFAULTS, ...secrets, ...withoutBlanks(options.environment) };
  const settings = readSettings(localSettingsSchema, given);
  if (!(await isPortFree(settings.PORT))) throw new UsageError(`PORT ${settings.PORT} is in use. Set another.`);
  const origins = settings.FRONTEND_URL ?? options.origins ?? resolveSettings({}).origins;
  const binary = await provideEnvoy(given);

  const siblings = keep(new Siblings(options, options.onStandIn ?? (() => undefined)));
  const database = keep(await openDatabase(options));
  const inbox = given.SMTP_URL ? undefined : keep(await startInbox());
  const environment = {
    PUBLIC_URL: `http://localhost:${settings.PORT}`,
    ...(inbox && { SMTP_URL: inbox.smtpUrl, MAIL_FROM: 'TechCup <no-reply@techcup.local>' }),
    ...pointedAt(database.url, given),
    FRONTEND_URL: origins.join(),
    USERS_SERVICE_URL: await siblings.url({ name: 'users', urlSetting: 'USERS_SERVICE_URL' }),
    TEAMS_SERVICE_URL: await siblings.url({ name: 'teams', urlSetting: 'TEAMS_SERVICE_URL' }),
  };

  const launch = async (name: LaunchOptions['name'], own: Environment) =>
    keep(await launchService({ name, environment: own, onLine }));
  const identities: [Service, ...Service[]] = [await launch('identity', environment)];
  while (identities.length < replicas) identities.push(await launch('identity', environment));
  await Promise.all(identities.map((service) => service.ready()));
  const follow = ({ operationsUrl }: Service) =>
    launch('ext-authz', { REVOCATION_FEED_URL: operationsUrl, ...extAuthzEnvironment(environment) });
  const extAuthzs: [Service, ...Service[]] = [await follow(identities[0])];
  for (const other of identities.slice(1)) extAuthzs.push(await follow(other));
  await Promise.all(extAuthzs.map((service) => service.ready()));

  const home = options.withHome ? keep(await servePages(homePage(inbox?.url))) : undefined;
  async function routing(table: RouteTable): Promise<Pick<GatewayOptions, 'table' | 'backends'>> {
    const backends = { [identity.name]: backendOf(identities), ...(home && { [HOME.name]: backendOf([home]) }) };
    for (const upstream of table.upstreams) backends[upstream.name] ??= await siblings.backend(upstream);
    return { table: home ? withHomePage(table) : table, backends };
  }
  const gateway: GatewayOptions = {
    ...(await routing(options.table)),
    origins,
    cors: options.cors,
    trustedProxyHops: options.trustedProxyHops ?? 0,
    listen: { host: LOOPBACK, port: settings.PORT },
    operations: { host: LOOPBACK, port: await freePort() },
    adminPort: await freePort(),
    extAuthz: backendOf(extAuthzs),
    collector: collectorAt(settings.OTEL_EXPORTER_OTLP_ENDPOINT, () => siblings.trustedCertificates()),
    accessLog: accessLogAt(settings.LOG_LEVEL),
    rememberDecisions: settings.REMEMBER_DECISIONS ?? options.rememberDecisions ?? true,
  };
  const { INTERNAL_SECRET: internalSecret, GATEWAY_WORKERS: workers } = settings;
  const envoy = keep(await startEnvoy({ binary, gateway, internalSecret, workers, onLine }));

  const updateRoutes = async (next: RouteTable) => envoy.update(await routing(next));
  const url = `http://${LOOPBACK}:${settings.PORT}`;
  return { url, environment, gateway, database, inbox, identities, extAuthzs, envoy, updateRoutes };
}

/** The local stack speaks plain HTTP, over which a browser would not keep a Secure cookie. */
const LOCAL_DEFAULTS = { ADMIN_EMAIL: 'admin@techcup.local', COOKIE_SECURE: 'false' };

type Listening = Pick<Service, 'port'>;

function backendOf([first, ...others]: readonly [Listening, ...Listening[]]): Backend {
  const addressOf = ({ port }: Listening) => ({ host: LOOPBACK, port });
  return { addresses: [addressOf(first), ...others.map(addressOf)] };
}
