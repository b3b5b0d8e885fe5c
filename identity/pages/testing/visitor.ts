import { parse } from 'cookie';
import supertest from 'supertest';
import { ENVIRONMENT, newAddress, PASSWORD } from '../../testing/client';

const ENTITIES = { '&amp;': '&', '&lt;': '<', '&quot;': '"' };
const unescape = (html) => html.replace(/&(amp|lt|quot);/g, (entity) => ENTITIES[entity]);

function formsIn(html) {
  return [...html.matchAll(/<form method="post" action="([^"]*)".*?<\/form>/gs)].map(([form, action]) => {
    const inputs = [...form.matchAll(/<input type="hidden" name="([^"]*)" value(?:="([^"]*)")?/g)];
    const hidden = Object.fromEntries(inputs.map(([, name, value = '']) => [name, unescape(value)]));
    return { action: unescape(action), hidden };
  });
}

/** A browser without scripts, behind the gateway: it keeps cookies, and follows redirects among the pages. */
export function visitorOf(identity, headers = {}) {
  const cookies = new Map();
  const gateway = { 'x-internal-secret': ENVIRONMENT.INTERNAL_SECRET, 'x-techcup-client-address': newAddress() };

  /** One request, as supertest answers it. */
  async function send(method, path, { body = undefined, headers: more = {} } = {}) {
    const cookie = [...cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const request = supertest(identity.url)[method](path);
    if (body !== undefined) request.type('form').serialize((raw) => raw);
    const response = await request.set({ ...gateway, cookie, ...headers, ...more }).send(body);
    for (const line of response.headers['set-cookie'] ?? []) {
      const [[name, value]] = Object.entries(parse(line));
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    return response;
  }

  async function arrive(path, response) {
    const { status, headers, text: html = '' } = response;
    if (headers.location?.startsWith('/identity')) return open(headers.location);
    const forms = formsIn(html);
    const text = unescape(html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' '));

    /** Posts the first form of that name whose hidden fields agree with those given. */
    async function submit(name, fields = {}, options = {}) {
      const named = forms.filter(({ hidden }) => hidden._form === name);
      const agrees = ({ hidden }) => Object.keys(fields).every((key) => (hidden[key] ?? fields[key]) === fields[key]);
      const form = named.find(agrees) ?? named[0];
      if (!form) throw new Error(`${path} has no form "${name}": ${text}`);
      const body = new URLSearchParams({ ...form.hidden, ...fields }).toString();
      return arrive(form.action, await send('post', form.action, { body, ...options }));
    }
    return { path, status, headers, html, text, forms, submit };
  }

  const open = async (path) => arrive(path, await send('get', path.replace(/#.*/, '')));
  const signIn = async ({ email, password = PASSWORD }, path = '/identity/login') =>
    (await open(path)).submit('password', { email, password });
  return { cookies, send, open, signIn };
}
