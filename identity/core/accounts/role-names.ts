import type { Role } from '../../../common/roles';
import type { Text } from '../../platform/refusal';

export const ROLE_NAMES: Record<Role, Text> = {
  INVITED: { en: 'Guest', es: 'Invitado' },
  PLAYER: { en: 'Player', es: 'Jugador' },
  CAPTAIN: { en: 'Captain', es: 'Capitán' },
  ORGANIZER: { en: 'Organizer', es: 'Organizador' },
  REFEREE: { en: 'Referee', es: 'Árbitro' },
  ADMIN: { en: 'Admin', es: 'Administrador' },
};
