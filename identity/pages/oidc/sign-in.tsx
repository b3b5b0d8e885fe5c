import { z } from 'zod';
import { leaveForProvider, returnFromProvider } from '../../features/oidc/sign-in';
import { CALLBACK_PATH } from '../../platform/oidc/provider';
import { Refusal } from '../../platform/refusal';
import { address, page, redirect, type Fields } from '../kit';
import { pageCookie } from '../kit/cookies';
import { finishSignIn } from '../sign-in/finish';
import { JOIN_PATH, newcomerCookie } from './join';

export const OIDC_PATH = '/identity/oidc';

const TRIP_SECONDS = 15 * 60;

const tripCookie = pageCookie('oidc');
const tripSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  return_to: z.string().optional(),
});

/** Reached by a link and not by a form, whose redirect to the provider the content policy would stop. */
export const leave = page({
  path: OIDC_PATH,
  access: 'anyone',

  async show(visit) {
    const { address, checks } = await leaveForProvider(visit.context);
    const { return_to = '' } = visit.query;
    tripCookie.set(visit, new URLSearchParams({ ...checks, return_to }).toString(), TRIP_SECONDS);
    return redirect(address.href);
  },
});

export const callback = page({
  path: CALLBACK_PATH,
  access: 'anyone',

  async show(visit) {
    const trip = tripSchema.safeParse(Object.fromEntries(new URLSearchParams(tripCookie.read(visit)))).data;
    if (!trip) throw new Refusal('outside_sign_in_failed');
    tripCookie.clear(visit);
    const { return_to, ...checks } = trip;
    const query = new URLSearchParams(visit.query as Record<keyof Fields, string>);
    const outcome = await returnFromProvider(visit.context, { query, checks, client: visit.client });
    if (!('newcomer' in outcome)) return finishSignIn({ ...visit, query: { return_to } }, outcome);
    newcomerCookie.set(visit, outcome.newcomer);
    return redirect(address(JOIN_PATH, { return_to }));
  },
});
