import { eventually } from './http';

/** Waits for a mail to this address whose subject or text matches, and gives the newest, with its link's token. */
export function mailTo({ inbox }, address, about = /./) {
  return eventually(() => {
    const mail = inbox.mails.findLast(
      ({ to, subject, text }) => to.includes(address) && about.test(`${subject}\n${text}`),
    );
    if (!mail) throw new Error(`No mail to ${address} matches ${about}.`);
    const link = mail.links.find((one) => one.includes('token='));
    return { ...mail, link, token: link && new URL(link).searchParams.get('token') };
  });
}
