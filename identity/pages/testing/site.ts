import { nextCode } from '../../testing/codes';
import { PUBLIC_URL, useIdentityWithMail } from '../../testing/mail';
import { until } from '../../testing/replica';
import { visitorOf } from './visitor';

export { PUBLIC_URL };

/** Identity with mail and second factors on, as a visitor of its pages meets it. */
export function useSite(overrides = {}) {
  const { world, identity, inbox, another } = useIdentityWithMail(overrides);
  return {
    world,
    identity,
    another,
    visitor: (headers = {}) => visitorOf(identity, headers),
    nextCode: (secret) => nextCode(world, { secret }),

    /** Waits for a mail with a link to that page, and gives the link's path with the mail. */
    async mailed(email, page) {
      const linkIn = ({ text }) => text.split(/\s/).find((word) => word.startsWith(`${PUBLIC_URL}/identity/${page}?`));
      const find = () => inbox.to(email).findLast(linkIn);
      await until(find);
      return { ...find(), path: linkIn(find()).slice(PUBLIC_URL.length) };
    },
  };
}

export const hiddenIn = ({ forms }, name) => forms.find(({ hidden }) => hidden._form === name).hidden;

export const recoveryCodesIn = ({ text }) => text.match(/\b\w{4}(-\w{4}){3}\b/g);

/** What stands beside each field that was refused. */
export const problemsIn = ({ html }) =>
  Object.fromEntries([...html.matchAll(/id="\w+-(\w+)-problem">([^<]*)/g)].map(([, name, text]) => [name, text]));
