import { withoutBlanks, type Environment } from '../../common/settings';
import type { Workspace } from '../workspace';

/** For commands that work on identity's database: the environment's settings, or without DATABASE_URL the local stack's. */
export async function withDatabaseSettings<Result>(
  { environment: given, cwd }: Workspace,
  use: (environment: Environment) => Promise<Result>,
): Promise<Result> {
  const { withDotenv } = await import('../project/dotenv.js');
  const environment = withoutBlanks(withDotenv(given, cwd));
  if (environment.DATABASE_URL) return use(environment);
  const { pointedAt, withLocalDatabase } = await import('../local/database.js');
  const { localSecrets } = await import('../local/data-folder.js');
  const workspace = { environment, cwd };
  const PUBLIC_URL = `http://localhost:${environment.PORT ?? 8080}`;
  return withLocalDatabase(workspace, (url) =>
    use({ PUBLIC_URL, DATA_KEY: localSecrets(workspace).DATA_KEY, ...pointedAt(url, environment) }),
  );
}
