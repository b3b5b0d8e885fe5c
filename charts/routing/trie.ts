import { formsOf, plainForm } from './look-alikes';
import { literalOf, takesPath } from './pattern';
import { METHODS, type PathPattern, type TableRoute } from './table';

/** TRACE stands for all the methods that a route cannot name, which no table tells apart. */
export const EVERY_METHOD: readonly string[] = [...METHODS, 'TRACE'];

export type Match = Pick<TableRoute, 'methods' | 'paths' | 'except'>;

/** One path of one route. */
export interface Entry<Route> {
  route: Route;
  pattern: PathPattern;
  /** The pattern, or the twin that a loose one has. */
  form: PathPattern;
  order: number;
}

interface Node<Route> {
  /** By plain form, so a branch holds its look-alikes too. */
  literals: Map<string, Node<Route>>;
  parameter?: Node<Route>;
  exact: Entry<Route>[];
  prefix: Entry<Route>[];
}

const emptyNode = <Route>(): Node<Route> => ({ literals: new Map(), exact: [], prefix: [] });

export const takesMethod = ({ methods }: Match, method: string): boolean =>
  methods?.some((listed) => listed === method) ?? true;

/** Finds the routes for a path in time that depends on the path, not on the size of the table. */
export class RouteTrie<Route extends Match> {
  private readonly root = emptyNode<Route>();

  /** A route that comes earlier wins. */
  constructor(routes: readonly Route[]) {
    let order = 0;
    for (const route of routes) {
      for (const pattern of route.paths) {
        for (const form of formsOf(pattern)) this.add({ route, pattern, form, order: order++ });
      }
    }
  }

  /** The entries that take a path, whatever the method, in order. `segments` are canonical. */
  matching(segments: readonly string[]): Entry<Route>[] {
    const takes = (form: PathPattern) => takesPath(form, segments);
    return this.overlapping({ segments: segments.map((literal) => ({ literal })), prefix: false }).filter(
      ({ route, form }) => takes(form) && !route.except?.flatMap(formsOf).some(takes),
    );
  }

  /** The entries that share a path with a pattern, or a look-alike of one, in order. */
  overlapping({ segments, prefix }: Omit<PathPattern, 'text'>): Entry<Route>[] {
    const found: Entry<Route>[] = [];
    const visit = (node: Node<Route> | undefined, depth: number): void => {
      if (!node) return;
      const ended = depth >= segments.length;
      found.push(...node.prefix, ...(ended ? node.exact : []));
      if (ended && !prefix) return;
      const literal = literalOf(segments[depth]);
      if (literal !== '') visit(node.parameter, depth + 1);
      if (literal !== undefined) visit(node.literals.get(plainForm(literal)), depth + 1);
      else for (const [key, child] of node.literals) if (key !== '' || ended) visit(child, depth + 1);
    };
    visit(this.root, 0);
    return found.sort((a, b) => a.order - b.order);
  }

  private add(entry: Entry<Route>): void {
    let node = this.root;
    for (const literal of entry.form.segments.map(literalOf)) {
      const child = (literal === undefined ? node.parameter : node.literals.get(plainForm(literal))) ?? emptyNode();
      if (literal === undefined) node.parameter = child;
      else node.literals.set(plainForm(literal), child);
      node = child;
    }
    (entry.form.prefix ? node.prefix : node.exact).push(entry);
  }
}

export const winner = <Route extends Match>(entries: readonly Entry<Route>[], method: string) =>
  entries.find(({ route }) => takesMethod(route, method));
