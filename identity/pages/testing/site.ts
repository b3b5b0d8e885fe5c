import { TOTP } from 'otpauth';
import { startInbox } from '../../../cli/local/mail';
import { until, useIdentity } from '../../testing/replica';
import { visitorOf } from './visitor';

export const PUBLIC_URL = 'https://cup.example.edu';

/** Identity with mail and second factors on, for the tests of one file. */
export function useSite(overrides = {}) {
  const settings = { PUBLIC_URL, MAIL_FROM: 'cup@example.edu', DATA_KEY: 'k'.repeat(32), ...overrides };
  let inbox;
  beforeAll(async () => {
    inbox = await startInbox();
    settings.SMTP_URL = inbox.smtpUrl;
  });
  const { world, identity } = useIdentity(settings);
  afterAll(() => inbox.stop());

  return {
    world,
    identity,
    visitor: (headers = {}) => visitorOf(identity, headers),

    /** Waits for a mail with a link to that page, and gives the link's path with the mail. */
    async mailed(email, page) {
      const isLink = (link) => link.startsWith(`${PUBLIC_URL}/identity/${page}?`);
      const find = () => inbox.mails.findLast(({ to, links }) => to.includes(email) && links.some(isLink));
      await until(find);
      return { ...find(), path: find().links.find(isLink).slice(PUBLIC_URL.length) };
    },

    /** Moves the clock on first, as each code works once. */
    nextCode(secret) {
      world.clock.advance(30_000);
      return new TOTP({ secret }).generate({ timestamp: world.clock.now() });
    },
  };
}

export const hiddenIn = ({ forms }, name) => forms.find(({ hidden }) => hidden._form === name).hidden;

export const recoveryCodesIn = ({ text }) => text.match(/\b\w{4}(-\w{4}){3}\b/g);

/** What stands beside each field that was refused. */
export const problemsIn = ({ html }) =>
  Object.fromEntries([...html.matchAll(/id="\w+-(\w+)-problem">([^<]*)/g)].map(([, name, text]) => [name, text]));
