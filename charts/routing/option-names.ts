/** An option within others, as one would write it: `to[0].weight`. */
export const nameOf = (path: PropertyKey[]): string =>
  path.map((key, at) => (typeof key === 'number' ? `[${key}]` : `${at > 0 ? '.' : ''}${String(key)}`)).join('');

/** The known name that a misspelt one most likely stands for, if any is near. */
function nearestName(written: string, known: readonly string[]): string | undefined {
  const plain = (name: string) => name.toLowerCase().replace(/[-_]/g, '');
  const word = plain(written);
  const near = known
    .map((name) => ({ name, edits: editsBetween(word, plain(name)) }))
    .filter(({ name, edits }) => edits <= Math.max(1, word.length / 3) || oneHoldsTheOther(word, plain(name)));
  return near.sort((a, b) => a.edits - b.edits)[0]?.name;
}

/** What to tell someone who wrote an option that does not exist. */
export function unknownOptionFix(written: string, known: readonly string[]): string {
  const nearest = nearestName(written, known);
  return nearest ? `Did you mean ${nearest}?` : `Check its spelling: the options here are ${known.join(', ')}.`;
}

const oneHoldsTheOther = (a: string, b: string) => Math.min(a.length, b.length) > 3 && (a.includes(b) || b.includes(a));

/** An edit adds, drops or changes a letter, or swaps two neighbours. */
function editsBetween(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const change = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, change, swap));
    }
  }
  return at(a.length, b.length);
}
