import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { render } from '../../charts/kubernetes/testing/render';
import { inPod, kubectl } from './support/kubectl';
import { currentRun } from './support/run';

const PREPARE = readFileSync(join(__dirname, '../../charts/kubernetes/prepare.sh'), 'utf8');

/** Runs a script beside the database, on a data folder of its own. There `prepare` is the init container's work. */
function onScratchVolume(input) {
  const start = `set -e; export PGDATA=$(mktemp -d)/pgdata; trap 'rm -r $(dirname $PGDATA)' EXIT
    prepare() { bash -c "$PREPARE" 2>&1 </dev/null; }
    sql() { echo "$1" | postgres --single -c exit_on_error=on "\${2:-identity}" 2>/dev/null; }
    ${input}`;
  const pod = ['identity-postgres-0', '--container=identity-postgres'];
  return kubectl(['exec', ...pod, '--', 'env', `PREPARE=${PREPARE}`, 'bash', '-c', start]);
}

/** Runs in identity's pod. */
async function askAs({ user, query }) {
  const { Client } = process.getBuiltinModule('module').createRequire('/app/')('pg');
  const url = Object.assign(new URL(process.env.DATABASE_URL), { username: user });
  const client = new Client(url.href);
  const answer = client.connect().then(() => client.query(query));
  return answer
    .then(({ rows }) => rows)
    .catch(({ message }) => message)
    .finally(() => client.end());
}

test('on a new volume identity owns its database, and is no superuser', async () => {
  const query = `SELECT rolsuper, rolcreaterole, datdba = pg_roles.oid AS owner, lower('Ñ') AS folded
    FROM pg_roles, pg_database WHERE rolname = current_user AND datname = current_database()`;
  expect(await inPod('deployment/identity', askAs, { user: 'identity', query })).toEqual([
    { rolsuper: false, rolcreaterole: false, owner: true, folded: 'ñ' },
  ]);
  expect(await inPod('deployment/identity', askAs, { user: 'postgres', query })).toContain('authentication failed');
});

test('a password with quotes works, after a first start that was cut short', async () => {
  const said = await onScratchVolume(`export POSTGRES_PASSWORD=$'it\\'s "a" \\\\ $HOME;'
    mkdir $PGDATA.partial; touch $PGDATA.partial/PG_VERSION
    prepare >/dev/null
    pg_ctl start --silent --log=/dev/null --options='-p 5433 -k /tmp'
    PGPASSWORD=$POSTGRES_PASSWORD psql -h 127.0.0.1 -p 5433 -U identity -Atc 'SELECT current_user' || true
    pg_ctl stop --silent`);
  expect(said).toBe('identity\n');
});

test('a volume that was sorted by other rules gets new indexes once, even after a crash, and its log says so', async () => {
  const said = await onScratchVolume(`
    initdb --username=identity --encoding=UTF8 --locale=C.UTF-8 --locale-provider=icu --icu-locale=es >/dev/null
    sql 'CREATE DATABASE identity' postgres >/dev/null
    sql 'CREATE TABLE users (email text PRIMARY KEY)' >/dev/null
    sql "UPDATE pg_database SET datcollversion = '1.0' WHERE datname = 'identity'" >/dev/null
    index() { sql "SELECT pg_relation_filenode('users_pkey')" | grep -o 'filenode = "[0-9]*"'; }
    index; printf '%s\\n' $$ $PGDATA >$PGDATA/postmaster.pid
    prepare; index; prepare; index`);
  const [before, rebuilt, later] = said.match(/filenode = "\d+"/g);
  expect(rebuilt).not.toBe(before);
  expect(later).toBe(rebuilt);
  expect(said.match(/Rebuilding the indexes/g)).toHaveLength(1);
});

(currentRun().hasCloudNativePg ? describe : describe.skip)("with CloudNativePG's CRD", () => {
  test("CloudNativePG's own CRD accepts the Cluster, with every option", async () => {
    const database = {
      kind: 'cloudNativePg',
      storageClass: 'fast',
      resources: { cpuLimit: '2' },
      nodeSelector: { pool: 'data' },
      tolerations: [{ key: 'data', value: 'yes', effect: 'NoSchedule' }],
      podAnnotations: { team: 'platform' },
    };
    const [cluster] = render({ namespace: currentRun().namespace, imagePullSecret: 'login', database }).ofKind(
      'Cluster',
    );
    const submit = (spec) =>
      kubectl(['create', '--filename=-', '--dry-run=server', '--validate=strict', '--output=json'], {
        input: JSON.stringify({ ...cluster, spec }),
      });
    expect(JSON.parse(await submit(cluster.spec)).spec).toMatchObject(cluster.spec);
    await expect(submit({ ...cluster.spec, smartShutdown: 0 })).rejects.toThrow('unknown field');
  });
});
