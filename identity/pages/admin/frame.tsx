import type { ComponentChildren } from 'preact';
import { isActiveAdmin } from '../../core/accounts/admins';
import { Button, Card, Form, Layout, PATHS, Tabs, texts, Time, useTexts, useView } from '../kit';

export const SECTIONS = {
  overview: PATHS.admin,
  people: `${PATHS.admin}/people`,
  invitations: `${PATHS.admin}/invitations`,
  audit: `${PATHS.admin}/audit`,
} as const;

export const SECTION_NAMES = texts({
  en: { overview: 'Overview', people: 'People', invitations: 'Invitations', audit: 'Audit log' },
  es: { overview: 'Resumen', people: 'Personas', invitations: 'Invitaciones', audit: 'Auditoría' },
});

export const personPath = (id: string | number): string => `${SECTIONS.people}/${id}`;

const TEXTS = texts({
  en: {
    sections: 'Console',
    cancel: 'Cancel',
    link: 'The link',
    once: 'Copy it now: it will not be shown again. Whoever has it can use it, so give it to nobody else.',
    until: 'It works once, until',
    done: 'Done',
  },
  es: {
    sections: 'Consola',
    cancel: 'Cancelar',
    link: 'El enlace',
    once: 'Cópialo ahora: no se mostrará de nuevo. Cualquiera que lo tenga puede usarlo, así que no se lo des a nadie más.',
    until: 'Sirve una sola vez, hasta el',
    done: 'Listo',
  },
});

interface Props {
  title: string;
  lead?: ComponentChildren;
  children?: ComponentChildren;
}

/** An organizer has one section, and so no tabs. */
export function Console(props: Props) {
  const t = useTexts(TEXTS);
  const names = useTexts(SECTION_NAMES);
  const { caller } = useView();
  const sections = Object.keys(SECTIONS) as (keyof typeof SECTIONS)[];
  const links = Object.fromEntries(sections.map((section) => [SECTIONS[section], names[section]]));
  return (
    <Layout {...props} tabs={caller && isActiveAdmin(caller.account) && <Tabs label={t.sections} links={links} />} />
  );
}

interface ConfirmationProps extends Props {
  /** What will happen. */
  effect: string;
  button: string;
  look?: 'primary' | 'danger';
  back: string;
}

/** A page of its own that asks first, and posts the form `confirm`. */
export function Confirmation({ effect, button, look = 'danger', back, children, ...page }: ConfirmationProps) {
  const t = useTexts(TEXTS);
  return (
    <Console {...page}>
      <Form name="confirm" class="card question">
        <p>{effect}</p>
        {children}
        <div class="row">
          <Button look={look}>{button}</Button>
          <a class="button quiet" href={back}>
            {t.cancel}
          </a>
        </div>
      </Form>
    </Console>
  );
}

/** Only its hash is stored, so the answer to the form that made it is the one place where a link appears. */
export function NewLink({ link, expiresAt, back, ...page }: Props & { link: string; expiresAt: Date; back: string }) {
  const t = useTexts(TEXTS);
  return (
    <Console {...page}>
      <Card title={t.link}>
        <p class="message warn">{t.once}</p>
        <code class="copy">{link}</code>
        <p>
          {t.until} <Time at={expiresAt} />.
        </p>
        <a class="button" href={back}>
          {t.done}
        </a>
      </Card>
    </Console>
  );
}
