import { TOTP } from 'otpauth';
import { PASSWORD } from './client';

/** Moves the world's clock to a new time step, and gives the code of that step. */
export function nextCode({ clock }, { secret }) {
  clock.advance(30_000);
  return new TOTP({ secret }).generate({ timestamp: clock.now() });
}

/** Turns TOTP on, and gives the person with their secret and recovery codes. */
export async function enrol(world, identity, as, password = PASSWORD) {
  const { body: offer } = await identity.call('post', '/factors/totp', { as, body: { password } }).expect(201);
  const code = nextCode(world, offer);
  const { body } = await identity.call('post', '/factors/totp/confirm', { as, body: { code } }).expect(200);
  return { ...as, ...offer, ...body, firstCode: code };
}
