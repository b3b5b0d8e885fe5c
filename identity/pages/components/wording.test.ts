import { auditSentence } from './activity';
import { deviceName } from './device';

const WEBKIT = 'AppleWebKit/537.36 (KHTML, like Gecko)';

test.each([
  [`Mozilla/5.0 (Linux; Android 10; K) ${WEBKIT} Chrome/141.0.0.0 Mobile Safari/537.36`, 'Chrome · Android'],
  [`Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/141.0.0.0 Safari/537.36 Edg/141.0`, 'Edge · Windows'],
  [`Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) ${WEBKIT} Version/18.6 Safari/604.1`, 'Safari · iPhone'],
  ['Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:143.0) Gecko/20100101 Firefox/143.0', 'Firefox · Mac'],
  ['curl/8.14.1', 'curl'],
  ['Mozilla/5.0', ''],
  [null, ''],
])('%s is named %j', (userAgent, name) => {
  expect(deviceName(userAgent)).toBe(name);
});

test.each([
  [
    { action: 'STATUS_CHANGE', facts: { email: 'b@x.co', status: 'INACTIVE' } },
    'a@x.co deactivated the account of b@x.co.',
    'a@x.co desactivó la cuenta de b@x.co.',
  ],
  [
    { action: 'SESSION_REVOKED', facts: { email: 'reader@x.co' } },
    'a@x.co ended all of your sessions.',
    'a@x.co cerró todas tus sesiones.',
  ],
  [
    { action: 'PASSWORD_CHANGE', userEmail: 'reader@x.co', actorId: null, facts: { email: 'reader@x.co' } },
    'An operator changed your password.',
    'El equipo técnico cambió tu contraseña.',
  ],
  [
    { action: 'LOGIN_FAILED', actorId: null, details: 'Unknown email at login' },
    'An attempt to get into the account of a@x.co failed: unknown email.',
    'Falló un intento de entrar a la cuenta de a@x.co: correo desconocido.',
  ],
  [{ action: 'LOGIN', actorId: null, facts: null }, 'a@x.co signed in.', 'a@x.co inició sesión.'],
  [
    { action: 'ROLE_CHANGE', actorId: null, facts: null, details: 'INVITED to PLAYER' },
    'a@x.co · Change of role · INVITED to PLAYER',
    'a@x.co · Cambio de rol · INVITED to PLAYER',
  ],
  [{ action: 'IMPORT', userEmail: null, facts: null }, 'IMPORT', 'IMPORT'],
])('the row %j is put in words', (fields, en, es) => {
  const row = { userEmail: 'a@x.co', actorId: '1', details: null, facts: {}, ...fields };
  expect(['en', 'es'].map((language) => auditSentence(row, { language, reader: 'reader@x.co' }))).toEqual([en, es]);
});
