export const ROLES = ['INVITED', 'PLAYER', 'CAPTAIN', 'ORGANIZER', 'REFEREE', 'ADMIN'] as const;
export type Role = (typeof ROLES)[number];
