import { ROLES } from '../../../common/roles';
import { invitableRoles } from '../../core/links/invitations';
import { findWithdrawable, invite, listInvitations, withdrawInvitation } from '../../features/invitations/invite';
import { Button, Card, Field, Form, page, Pagination, redirect, ROLE_NAMES, Select, Table, texts, Time } from '../kit';
import { Confirmation, Console, NewLink, SECTION_NAMES, SECTIONS } from './frame';
import { choiceIn, cursorIn, idIn, PAGE_SIZE, pageOf } from './input';

const TEXTS = texts({
  en: {
    lead: 'Whoever accepts an invitation gets an account with that role.',
    new: 'Invite someone',
    email: 'Email',
    role: 'Role',
    invite: 'Invite',
    made: 'The invitation is ready',
    mailed: (email: string) => `A mail is on its way to ${email}. You can also hand over this link yourself.`,
    notMailed: (email: string) => `No mail server is set up, so give this link to ${email} yourself.`,
    pending: 'Waiting to be accepted',
    inviter: 'Invited by',
    expires: 'Expires',
    action: 'Action',
    empty: 'No invitation is waiting.',
    withdraw: 'Withdraw',
    withdrawal: 'Withdraw the invitation',
    effect: 'Its links stop working, the mailed one too. You can invite this person again later.',
    withdrawn: 'The invitation is withdrawn.',
  },
  es: {
    lead: 'Quien acepta una invitación recibe una cuenta con ese rol.',
    new: 'Invitar a alguien',
    email: 'Correo electrónico',
    role: 'Rol',
    invite: 'Invitar',
    made: 'La invitación está lista',
    mailed: (email: string) => `Va en camino un correo para ${email}. También puedes entregarle tú este enlace.`,
    notMailed: (email: string) =>
      `No hay un servidor de correo configurado, así que entrega tú este enlace a ${email}.`,
    pending: 'Pendientes de aceptar',
    inviter: 'Invitó',
    expires: 'Caduca',
    action: 'Acción',
    empty: 'No hay invitaciones pendientes.',
    withdraw: 'Retirar',
    withdrawal: 'Retirar la invitación',
    effect: 'Sus enlaces dejan de servir, también el del correo. Más adelante puedes volver a invitar a esta persona.',
    withdrawn: 'La invitación quedó retirada.',
  },
});

const withdrawalPath = (id: string) => `${SECTIONS.invitations}/${id}/withdraw`;

export const invitations = page({
  path: SECTIONS.invitations,
  access: ['ADMIN', 'ORGANIZER'],
  async show(visit) {
    const { context, caller, language } = visit;
    const t = TEXTS[language];
    const roleNames = ROLE_NAMES[language];
    const roles = Object.fromEntries(invitableRoles(caller.account).map((role) => [role, roleNames[role]]));
    const before = cursorIn(visit);
    const { rows, next } = pageOf(await listInvitations(context, { caller, before, limit: PAGE_SIZE + 1 }));
    return (
      <Console title={SECTION_NAMES[language].invitations} lead={t.lead}>
        <Card title={t.new}>
          <Form name="invite" class="filters">
            <Field name="email" type="email" label={t.email} autocomplete="off" required />
            <Select name="role" label={t.role} options={roles} value="REFEREE" />
            <Button>{t.invite}</Button>
          </Form>
        </Card>
        <Card title={t.pending}>
          <Table
            caption={t.pending}
            rows={rows}
            empty={t.empty}
            columns={[
              { title: t.email, cell: ({ email }) => email },
              { title: t.role, cell: ({ role }) => roleNames[role] },
              { title: t.inviter, cell: ({ inviter }) => inviter.name ?? inviter.email },
              { title: t.expires, cell: ({ expiresAt }) => <Time at={expiresAt} /> },
              {
                title: t.action,
                cell: ({ id, email }) => (
                  <a class="button danger" href={withdrawalPath(id)} aria-label={`${t.withdraw}: ${email}`}>
                    {t.withdraw}
                  </a>
                ),
              },
            ]}
          />
          <Pagination next={next} />
        </Card>
      </Console>
    );
  },
  forms: {
    async invite({ context, caller, client, form, language }) {
      const t = TEXTS[language];
      const role = choiceIn(form, 'role', ROLES);
      const { email, link, expiresAt } = await invite(context, { caller, client, role, email: form.email ?? '' });
      const lead = context.mailer ? t.mailed(email) : t.notMailed(email);
      return <NewLink title={t.made} lead={lead} link={link} expiresAt={expiresAt} back={SECTIONS.invitations} />;
    },
  },
});

export const withdrawal = page({
  path: withdrawalPath(':id'),
  access: ['ADMIN', 'ORGANIZER'],
  async show(visit) {
    const { context, caller, language } = visit;
    const t = TEXTS[language];
    const found = await findWithdrawable(context, { caller, id: idIn(visit) });
    const lead = `${found.email} · ${ROLE_NAMES[language][found.role]}`;
    return (
      <Confirmation
        title={t.withdrawal}
        lead={lead}
        effect={t.effect}
        button={t.withdrawal}
        back={SECTIONS.invitations}
      />
    );
  },
  forms: {
    async confirm(visit) {
      const { context, caller, client, language } = visit;
      await withdrawInvitation(context, { caller, client, id: idIn(visit) });
      return redirect(SECTIONS.invitations, TEXTS[language].withdrawn);
    },
  },
});
