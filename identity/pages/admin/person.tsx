import type { ComponentChildren } from 'preact';
import { findAccount } from '../../core/accounts/account';
import { userView } from '../../core/accounts/search';
import { searchAuditLog } from '../../core/audit/search';
import { readAuditRange } from '../../features/administration/audit-filters';
import { makeResetLink } from '../../features/password/reset';
import { address, Badge, Button, Card, Form, page, Pagination, ROLE_NAMES, texts } from '../kit';
import { readSessions, SessionsCard } from '../components/sessions';
import { AuditTable } from './audit';
import { ChangeLink } from './changes';
import { Console, NewLink, personPath, SECTIONS } from './frame';
import { idIn, PAGE_SIZE, textIn } from './input';
import { StatusBadge } from './people';

const TEXTS = texts({
  en: {
    verified: 'Email verified',
    unverified: 'Email not verified',
    account: 'Account',
    role: 'Role',
    status: 'Status',
    access: 'Signing in',
    password: 'Password',
    resetLink: 'Make a reset link',
    linkTitle: 'Reset link',
    linkLead: (email: string) => `With it, ${email} chooses a new password. Until then the old one still works.`,
    app: 'Authenticator app',
    on: 'On',
    off: 'Off',
    history: 'History',
    inAudit: 'Filter or download in the audit log',
  },
  es: {
    verified: 'Correo verificado',
    unverified: 'Correo sin verificar',
    account: 'Cuenta',
    role: 'Rol',
    status: 'Estado',
    access: 'Acceso',
    password: 'Contraseña',
    resetLink: 'Crear enlace para restablecerla',
    linkTitle: 'Enlace para restablecer la contraseña',
    linkLead: (email: string) => `Con él, ${email} elige una contraseña nueva. Mientras tanto sirve la anterior.`,
    app: 'App de autenticación',
    on: 'Activada',
    off: 'Sin activar',
    history: 'Historial',
    inAudit: 'Filtrar o descargar en la auditoría',
  },
});

function Fact({ name, value, children }: { name: string; value: ComponentChildren; children: ComponentChildren }) {
  return (
    <div class="row fact">
      <p>
        <span class="muted">{name}</span> {value}
      </p>
      {children}
    </div>
  );
}

export const person = page({
  path: personPath(':id'),
  access: ['ADMIN'],
  async show(visit) {
    const { context, query, language } = visit;
    const t = TEXTS[language];
    const account = await findAccount(context.database, idIn(visit));
    const { name, email, role, active, emailVerified } = userView(account);
    const { cursor } = readAuditRange({ cursor: textIn(query, 'cursor') }, context.settings.TZ);
    const sessions = await readSessions(visit, account.id);
    const history = await searchAuditLog(context.database, { userId: account.id, limit: PAGE_SIZE, cursor });
    const historyCard = { id: 'history', title: t.history };
    const hasApp = account.totpSecret !== null;
    const lead = (
      <>
        {email} <Badge tone={emailVerified ? 'good' : 'warn'}>{emailVerified ? t.verified : t.unverified}</Badge>
      </>
    );
    return (
      <Console title={name.trim() || email} lead={lead}>
        <div class="columns">
          <Card title={t.account}>
            <Fact name={t.role} value={<b>{ROLE_NAMES[language][role]}</b>}>
              <ChangeLink to="role" of={account} />
            </Fact>
            <Fact name={t.status} value={<StatusBadge active={active} />}>
              <ChangeLink to={active ? 'deactivate' : 'activate'} of={account} />
            </Fact>
          </Card>
          <Card title={t.access}>
            {active && (
              <Fact name={t.password} value={<b aria-hidden="true">••••••••</b>}>
                <Form name="resetLink">
                  <Button look="quiet">{t.resetLink}</Button>
                </Form>
              </Fact>
            )}
            <Fact name={t.app} value={<Badge tone={hasApp ? 'good' : 'plain'}>{hasApp ? t.on : t.off}</Badge>}>
              <ChangeLink to="clear-factors" of={account} />
            </Fact>
          </Card>
        </div>
        <SessionsCard {...sessions}>
          {sessions.sessions.length > 0 && <ChangeLink to="end-sessions" of={account} />}
        </SessionsCard>
        <Card {...historyCard}>
          <AuditTable caption={t.history} rows={history.items} about={Number(account.id)} />
          <Pagination next={history.next} card={historyCard} />
          <a href={address(SECTIONS.audit, { email })}>{t.inAudit}</a>
        </Card>
      </Console>
    );
  },
  forms: {
    async resetLink(visit) {
      const { context, caller, client, language } = visit;
      const t = TEXTS[language];
      const { id, email } = await findAccount(context.database, idIn(visit));
      const made = await makeResetLink(context, { caller, client, userId: id });
      return <NewLink {...made} title={t.linkTitle} lead={t.linkLead(email)} back={personPath(id)} />;
    },
  },
});
