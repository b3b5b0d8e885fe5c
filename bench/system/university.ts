import { fill } from './database';
import { ADMIN_ID } from './people';

const list = (words: string) => `'{${words.trim().split(/\s+/).join()}}'::text[]`;

const GIVEN = list(`
  Ana Andrés Camila Carlos Daniela David Diego Felipe Isabela Jesús Jorge José Juan Julián Laura Lucía Luis María Mateo
  Natalia Nicolás Paula Santiago Sara Sofía`);
const FAMILY = list(`
  Acosta Álvarez Arias Cárdenas Castro Cruz Díaz Duarte Fernández Flórez García Gil Gómez González Gutiérrez Hernández
  Herrera Jiménez León López Martínez Medina Mejía Molina Morales Moreno Muñoz Núñez Ortiz Osorio Parra Peña Pérez
  Quintero Ramírez Restrepo Ríos Rivera Rodríguez Rojas Romero Ruiz Salazar Sánchez Suárez Torres Valencia Vargas Vega
  Zapata`);

export const DOMAIN = 'mail.university.example';

/** A number below `range` that depends on nothing but n and the purpose. */
const draw = (purpose: number, range: number) => `(hashint4extended(n, ${purpose}) & 2147483647) % ${range}`;

/**
 * People with ids from 1, who have a given name and two family names, and as many audit rows, all from the last 30
 * days. A fifth of the rows are as the previous release wrote them, and the first admin acts in one of 20.
 */
export function addUniversity(url: string, count: number): Promise<void> {
  const email = (id: string) => `'student' || ${id} || '@${DOMAIN}'`;
  return fill(url, [
    `INSERT INTO users (id, email, password, name, role, status)
     SELECT n, ${email('n')}, repeat('x', 60),
       concat_ws(' ', (${GIVEN})[1 + ${draw(1, 25)}], (${FAMILY})[1 + ${draw(2, 50)}], (${FAMILY})[1 + ${draw(3, 50)}]),
       CASE WHEN ${draw(4, 100)} = 0 THEN 'REFEREE' WHEN ${draw(4, 100)} < 20 THEN 'INVITED' ELSE 'PLAYER' END,
       CASE WHEN ${draw(5, 50)} = 0 THEN 'INACTIVE' ELSE 'ACTIVE' END
     FROM generate_series(1, ${count}) AS n`,
    `INSERT INTO audit_logs (action, user_email, details, ip_address, timestamp, actor_id, target_id, facts)
     SELECT CASE WHEN by_admin THEN 'ROLE_CHANGE' WHEN n % 10 = 1 THEN 'LOGIN_FAILED' ELSE 'LOGIN' END,
       CASE WHEN by_admin THEN 'admin@techcup.local' ELSE email END,
       CASE WHEN by_admin THEN format('INVITED to PLAYER for user %s (%s)', person, email) ELSE 'Logged in' END,
       '192.0.2.1', now() - (1 - n::float / ${count}) * interval '30 days',
       CASE WHEN is_new THEN CASE WHEN by_admin THEN ${ADMIN_ID} ELSE person END END,
       CASE WHEN is_new AND by_admin THEN person END,
       CASE WHEN is_new AND by_admin THEN jsonb_build_object('email', email, 'role', 'PLAYER', 'previousRole', 'INVITED')
         WHEN is_new THEN '{"method": "password"}' END
     FROM generate_series(1, ${count}) AS n,
       LATERAL (SELECT 1 + ${draw(6, count)} AS person, n % 20 = 0 AS by_admin, n > ${count} / 5 AS is_new) AS kind,
       LATERAL (SELECT ${email('person')} AS email) AS named`,
    `INSERT INTO invitations (email, role, inviter_id, expires_at)
     SELECT 'guest' || n || '@${DOMAIN}', 'REFEREE', ${ADMIN_ID}, now() + interval '7 days'
     FROM generate_series(1, ${count} / 100) AS n`,
  ]);
}
