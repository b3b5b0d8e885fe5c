import type { Language } from '../../../common/errors';
import type { Role } from '../../../common/roles';

export const ROLE_NAMES: Record<Language, Record<Role, string>> = {
  en: {
    INVITED: 'Guest',
    PLAYER: 'Player',
    CAPTAIN: 'Captain',
    ORGANIZER: 'Organizer',
    REFEREE: 'Referee',
    ADMIN: 'Admin',
  },
  es: {
    INVITED: 'Invitado',
    PLAYER: 'Jugador',
    CAPTAIN: 'Capitán',
    ORGANIZER: 'Organizador',
    REFEREE: 'Árbitro',
    ADMIN: 'Administrador',
  },
};
