import { appendFileSync, existsSync, readFileSync } from 'node:fs';

type Profile = Record<string, unknown> & { id: number };

interface Change {
  id: number;
  /** Absent for a deletion. */
  profile?: Profile;
}

/** The stand-in's profiles. Each change is a line of the file, if there is one. */
export function openProfiles(file?: string) {
  const profiles = new Map<number, Profile>();
  // Above any id that an earlier run gave out, even if its file is gone while the accounts are not.
  let lastId = Date.now();

  function apply({ id, profile }: Change): void {
    if (profile) profiles.set(id, profile);
    else profiles.delete(id);
    lastId = Math.max(lastId, id);
  }

  function record(change: Change): void {
    if (file) appendFileSync(file, `\n${JSON.stringify(change)}`, { mode: 0o600 });
    apply(change);
  }

  for (const line of file && existsSync(file) ? readFileSync(file, 'utf8').split('\n') : []) {
    try {
      apply(JSON.parse(line) as Change);
    } catch {
      // The first line is empty, and a crash may have cut another short.
    }
  }

  return {
    all: () => [...profiles.values()],
    get: (id: number) => profiles.get(id),
    remove: (id: number) => record({ id }),
    add(fields: Record<string, unknown>): Profile {
      const profile = { ...fields, id: lastId + 1 };
      record({ id: profile.id, profile });
      return profile;
    },
  };
}
