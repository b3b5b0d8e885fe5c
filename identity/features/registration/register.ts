import type { Client, Context } from '../../core/context';
import { createAccount } from '../../core/profiles/create-account';
import { readForm, type RegistrationForm } from '../../core/profiles/form';
import { startSession } from '../../core/sessions/start';
import type { Grant } from '../../core/sessions/tokens';
import { admitRegistration } from '../../core/throttles/admit';
import { rememberAddress } from '../../core/throttles/guesses';

export async function register(context: Context, form: RegistrationForm, client: Client): Promise<Grant> {
  const { profile, password, role } = readForm(form, context.now());
  await admitRegistration(context, client.address);
  const passwordHash = await context.hashQueue.run((hasher) => hasher.hash(password));

  return createAccount(context, { profile, passwordHash, role, client }, async (account, transaction) => {
    await rememberAddress(context, { email: account.email, address: client.address }, transaction);
    return startSession(
      context,
      { account, client, action: 'REGISTER', details: `Registered as ${role}` },
      transaction,
    );
  });
}
