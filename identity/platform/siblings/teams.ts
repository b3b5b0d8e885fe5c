import { z } from 'zod';
import { callSibling, parseAnswer, unavailable, type SiblingOptions } from './call';
import { siblingId } from './ids';

const UNDER_WAY = ['ACTIVE', 'IN_PROGRESS'];

const captain = siblingId.nullish();
const players = z.array(siblingId).nullish();

// Two versions of the teams service name the members differently. A team with neither spelling proves nothing.
const teamsSchema = z.array(
  z
    .object({
      tournamentStatus: z.string().nullish(),
      captainId: captain,
      players,
      idCaptain: captain,
      idPlayers: players,
    })
    .refine(({ tournamentStatus, ...members }) => Object.keys(members).length > 0),
);

export interface TeamsService {
  /** Whether the user captains or plays for a team in a tournament that is under way. Refuses if it cannot tell. */
  isEnrolled(question: { userId: string; adminId: string; requestId: string }): Promise<boolean>;
}

export function createTeamsService(sibling: SiblingOptions): TeamsService {
  return {
    async isEnrolled({ userId, adminId, requestId }) {
      const answer = await callSibling(sibling, { method: 'GET', path: '/api/teams', requestId, adminId });
      const teams = parseAnswer(answer, teamsSchema);
      if (!teams) throw unavailable(`The teams service answered ${answer.status}, with no list of teams`);
      return teams.some(
        (team) =>
          UNDER_WAY.includes(team.tournamentStatus?.toUpperCase() ?? '') &&
          [team.captainId, team.idCaptain, team.players, team.idPlayers].flat().includes(userId),
      );
    },
  };
}
