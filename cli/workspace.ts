import type { Environment } from '../common/settings';

/** Where a command runs. Only main.ts takes these from the process. */
export interface Workspace {
  environment: Environment;
  cwd: string;
}
