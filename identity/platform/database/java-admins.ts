import type { Logger } from '../../../common/logging';
import type { Select } from './connection';

/** The Java service's first admin has a published password. Its hashes begin with $2a$, and ours with $2b$. */
export async function warnOfJavaAdmins(select: Select, log: Logger): Promise<void> {
  const admins = await select<{ email: string }>(
    "SELECT email FROM users WHERE role = 'ADMIN' AND starts_with(password, $prefix) ORDER BY id",
    { prefix: '$2a$' },
  );
  for (const { email } of admins) {
    log.warn(
      { event: 'java_admin_password', email },
      "this admin's password dates from the Java service, whose first admin's password is public: change it, or run techcup admin reset",
    );
  }
}
