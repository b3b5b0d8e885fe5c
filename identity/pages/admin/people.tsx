import { ROLES } from '../../../common/roles';
import { listUsers } from '../../core/accounts/search';
import { Badge, Button, Field, Filters, page, Pagination, ROLE_NAMES, Select, Table, texts, useTexts } from '../kit';
import { Console, personPath, SECTION_NAMES, SECTIONS } from './frame';
import { cursorIn, filterIn, PAGE_SIZE, pageOf, searching, STATUSES, textIn } from './input';

const TEXTS = texts({
  en: {
    q: 'Name or email',
    name: 'Name',
    email: 'Email',
    role: 'Role',
    status: 'Status',
    statuses: { ACTIVE: 'Active', INACTIVE: 'Inactive' },
    any: 'All',
    search: 'Search',
    empty: 'Nobody matches. Try fewer letters, or take a filter off.',
  },
  es: {
    q: 'Nombre o correo',
    name: 'Nombre',
    email: 'Correo',
    role: 'Rol',
    status: 'Estado',
    statuses: { ACTIVE: 'Activa', INACTIVE: 'Inactiva' },
    any: 'Todos',
    search: 'Buscar',
    empty: 'Nadie coincide. Prueba con menos letras o quita un filtro.',
  },
});

export function StatusBadge({ active }: { active: boolean }) {
  const { statuses } = useTexts(TEXTS);
  return <Badge tone={active ? 'good' : 'bad'}>{active ? statuses.ACTIVE : statuses.INACTIVE}</Badge>;
}

export const people = page({
  path: SECTIONS.people,
  access: ['ADMIN'],
  async show(visit) {
    const { context, query, language } = visit;
    const t = TEXTS[language];
    const title = SECTION_NAMES[language].people;
    const { found, problems } = await searching(visit, async () => {
      const filters = {
        q: textIn(query, 'q'),
        role: filterIn(query, 'role', ROLES),
        status: filterIn(query, 'status', STATUSES),
      };
      const after = Number(cursorIn(visit) ?? -1);
      return pageOf(await listUsers(context.database, { ...filters, after, limit: PAGE_SIZE + 1 }));
    });
    return (
      <Console title={title}>
        <Filters problems={problems}>
          <Field name="q" type="search" label={t.q} />
          <Select name="role" label={t.role} options={{ '': t.any, ...ROLE_NAMES[language] }} />
          <Select name="status" label={t.status} options={{ '': t.any, ...t.statuses }} />
          <Button>{t.search}</Button>
        </Filters>
        {found && (
          <div class="card">
            <Table
              caption={title}
              rows={found.rows}
              empty={t.empty}
              columns={[
                { title: t.name, cell: ({ id, name, email }) => <a href={personPath(id)}>{name.trim() || email}</a> },
                { title: t.email, cell: ({ email }) => email },
                { title: t.role, cell: ({ role }) => ROLE_NAMES[language][role] },
                { title: t.status, cell: ({ active }) => <StatusBadge active={active} /> },
              ]}
            />
            <Pagination next={found.next} />
          </div>
        )}
      </Console>
    );
  },
});
