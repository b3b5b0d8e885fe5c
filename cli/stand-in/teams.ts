import type { Rules } from './stand-in';

const EMPTY_TEAM = { captainId: null, players: [], tournamentStatus: 'NONE' };

/** The teams service's list. Its first team carries the echo; POST adds one, to try out enrolment. */
export function teamsRules(): Rules {
  const teams: Record<string, unknown>[] = [];
  return ({ method, path, json, echo }) => {
    if (path !== '/api/teams') return undefined;
    if (method === 'GET') return { status: 200, body: [{ id: 1, ...EMPTY_TEAM, ...echo }, ...teams] };
    if (method !== 'POST') return undefined;
    const team = { ...EMPTY_TEAM, ...json, id: teams.length + 2 };
    teams.push(team);
    return { status: 200, body: { ...team, ...echo } };
  };
}
