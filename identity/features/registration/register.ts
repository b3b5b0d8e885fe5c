import type { Client, Context } from '../../core/context';
import { queueMail } from '../../core/outbox/queue';
import { createAccount } from '../../core/profiles/create-account';
import { checkDomain } from '../../core/profiles/domains';
import { readForm, type RegistrationForm } from '../../core/profiles/form';
import { completeSignIn, type SignInOutcome } from '../../core/sessions/sign-in';
import { admitRegistration } from '../../core/throttles/admit';

export async function register(context: Context, form: RegistrationForm, client: Client): Promise<SignInOutcome> {
  const { profile, password, role } = readForm(form, context.now());
  checkDomain(context.settings, profile);
  await admitRegistration(context, client.address);
  const passwordHash = await context.hashQueue.run((hasher) => hasher.hash(password));

  return createAccount(context, { profile, passwordHash, role, client }, async (account, transaction) => {
    await queueMail(context, { kind: 'verify', email: account.email, language: client.language }, transaction);
    const event = { action: 'REGISTER', details: `Registered as ${role}`, facts: { role } } as const;
    return completeSignIn(context, { account, client, method: 'registration', event }, transaction);
  });
}
