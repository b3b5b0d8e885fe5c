import { Cron, Duration, JsonPatch } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import type { Backup, BundledDatabase } from '../deployment/database';
import type { ResolvedSettings } from '../deployment/settings';
import { addCloudNativePg } from './cloud-native-pg';
import { BACKUP, DATABASE_NAME, metadata, PORTS, POSTGRES, RESTORE } from './names';
import { CLAIM_VOLUME, finishPods, patch, secretVariables, selectorOf, size, variables, workloadProps } from './pods';
import { AFTER_DUMP, BEFORE_DUMP } from './restore-sql';
import { script } from './script';
import { addService } from './service';
import type { System } from './system';

const POSTGRES_USER = 999;
const DATA_FOLDER = '/var/lib/postgresql/data';

interface Bundled {
  settings: ResolvedSettings;
  database: BundledDatabase;
}

export function addDatabase(scope: Construct, { settings }: System): void {
  const { database } = settings;
  if (database.kind === 'cloudNativePg') addCloudNativePg(scope, settings, database);
  if (database.kind !== 'bundled') return;
  addServer(scope, { settings, database });
  if (database.backup) addBackups(scope, { settings, database }, database.backup);
}

function addServer(scope: Construct, { settings, database }: Bundled): void {
  const scratch = (name: string, path: string) => ({ path, volume: kplus.Volume.fromEmptyDir(scope, name, name) });
  const every = (seconds: number) => ({
    periodSeconds: Duration.seconds(seconds),
    timeoutSeconds: Duration.seconds(5),
  });
  const shared = {
    image: database.image,
    envVariables: {
      // A folder of its own: the volume's root belongs to root, and may hold lost+found.
      ...variables({ PGDATA: `${DATA_FOLDER}/pgdata`, POSTGRES_USER: DATABASE_NAME, POSTGRES_DB: DATABASE_NAME }),
      ...secretVariables(scope, { required: ['POSTGRES_PASSWORD'] }),
    },
    volumeMounts: [
      { path: DATA_FOLDER, volume: claim(scope, POSTGRES, database) },
      scratch('sockets', '/var/run/postgresql'),
      scratch('tmp', '/tmp'),
    ],
  };
  const container = {
    ...shared,
    ports: [{ name: 'postgres', number: PORTS.postgres }],
    // The port is open during crash recovery, which a restart would only begin again.
    startup: kplus.Probe.fromTcpSocket({ port: PORTS.postgres, ...every(2), failureThreshold: 300 }),
    liveness: kplus.Probe.fromTcpSocket({ port: PORTS.postgres, ...every(10), failureThreshold: 6 }),
    readiness: kplus.Probe.fromCommand(['pg_isready', '--host=127.0.0.1', `--username=${DATABASE_NAME}`], every(5)),
  };
  const server = new kplus.StatefulSet(scope, POSTGRES, {
    ...workloadProps(scope, {
      name: POSTGRES,
      settings,
      placement: database,
      user: POSTGRES_USER,
      container,
      // Left to itself, the image would make identity a superuser, and would not look at the volume's collation.
      initContainer: { ...shared, name: 'prepare', command: script('prepare') },
      graceSeconds: 60,
    }),
    // Not headless: a new pod has a new address, and DNS caches would prolong the outage.
    service: addService(scope, POSTGRES, { postgres: PORTS.postgres }),
    // Logins pause while the one pod restarts, so a person chooses the moment, and no apply does.
    strategy: kplus.StatefulSetUpdateStrategy.onDelete(),
    // A cluster refuses a change to this.
    podManagementPolicy: kplus.PodManagementPolicy.PARALLEL,
  });
  server.select(selectorOf(POSTGRES));
  finishPods(server, database);
  patch(server, JsonPatch.remove('/spec/minReadySeconds'));
}

// A claim of its own, since a StatefulSet's templates can never be given a larger size.
function claim(scope: Construct, name: string, volume: { storage: string; storageClass?: string }): kplus.Volume {
  const resource = new kplus.PersistentVolumeClaim(scope, `${name}-claim`, {
    metadata: metadata(name),
    accessModes: [kplus.PersistentVolumeAccessMode.READ_WRITE_ONCE],
    storage: size(volume.storage),
    storageClassName: volume.storageClass,
  });
  return kplus.Volume.fromPersistentVolumeClaim(scope, `${name}-volume`, resource, { name: CLAIM_VOLUME });
}

function addBackups(scope: Construct, { settings, database }: Bundled, backup: Backup): void {
  const volume = claim(scope, BACKUP, backup);
  const placement = { ...database, resources: { cpu: '50m', memory: '64Mi', memoryLimit: '256Mi' } };
  const { POSTGRES_PASSWORD } = secretVariables(scope, { required: ['POSTGRES_PASSWORD'] });
  const envVariables = {
    ...variables({ PGHOST: POSTGRES, PGUSER: DATABASE_NAME, PGDATABASE: DATABASE_NAME }),
    ...(POSTGRES_PASSWORD && { PGPASSWORD: POSTGRES_PASSWORD }),
  };
  const addJob = (name: string, command: string[], timing: kplus.CronJobProps) => {
    const container = { image: database.image, command, envVariables, volumeMounts: [{ path: '/backups', volume }] };
    const plan = { name, settings, placement, user: POSTGRES_USER, container, graceSeconds: 5 };
    // A job that hangs would hold up every later one.
    const deadlines = { activeDeadline: Duration.hours(6), startingDeadline: Duration.hours(6) };
    finishPods(new kplus.CronJob(scope, name, { ...workloadProps(scope, plan), ...deadlines, ...timing }), placement);
  };

  const [minute, hour, day, month, weekDay] = backup.schedule.split(' ');
  addJob(BACKUP, script('backup', backup.keep), {
    schedule: Cron.schedule({ minute, hour, day, month, weekDay }),
    timeZone: backup.timeZone,
    backoffLimit: 2,
  });
  // Only a template for `kubectl create job --from`: it is suspended, and its day never comes.
  addJob(RESTORE, [...script('restore'), BEFORE_DUMP, AFTER_DUMP], {
    schedule: Cron.schedule({ minute: '0', hour: '0', day: '31', month: '2' }),
    suspend: true,
    backoffLimit: 0,
  });
}
