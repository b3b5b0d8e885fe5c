import axe from 'axe-core';
import { screenshot } from './chromium';

const LOOKS = [
  { width: 320, colorScheme: 'light' },
  { width: 1100, colorScheme: 'dark' },
  { width: 1100, colorScheme: 'light' },
];

/** Checks the page on a phone, in the dark and on a desk, and leaves a screenshot of each. */
export async function expectAccessible(tab, name) {
  await tab.waitForLoadState();
  await tab.evaluate(axe.source);
  for (const { width, colorScheme } of LOOKS) {
    await tab.setViewportSize({ width, height: 700 });
    await tab.emulateMedia({ colorScheme });
    await screenshot(tab, `${name}-${width}-${colorScheme}`, { fullPage: true });
    const { violations } = await tab.evaluate('axe.run({ resultTypes: ["violations"] })');
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    const pageWidth = await tab.evaluate('document.documentElement.scrollWidth');
    expect({ name, colorScheme, found, pageWidth }).toEqual({ name, colorScheme, found: [], pageWidth: width });
  }
}

/** Does something that loads another page, and waits for it. */
export const navigating = (tab, action) => Promise.all([tab.waitForEvent('load'), action()]);

export const follow = (tab, name) => navigating(tab, () => tab.getByRole('link', { name }).first().click());

/** Fills the fields in by their labels, in the form that has this button, and presses it. */
export async function submit(tab, name, fields = {}) {
  const button = tab.getByRole('button', { name, exact: true });
  const form = tab.locator('form', { has: button }).first();
  for (const [label, value] of Object.entries(fields)) {
    const control = form.getByLabel(label, { exact: true });
    await (typeof value === 'string' ? control.fill(value) : control.selectOption(value));
  }
  await navigating(tab, () => form.locator(button).click());
}

export const signIn = (tab, { email, password }) =>
  submit(tab, 'Iniciar sesión', { 'Correo electrónico': email, Contraseña: password });

export const textOf = (tab) => tab.locator('main').innerText();
