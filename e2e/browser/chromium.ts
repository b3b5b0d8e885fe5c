import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { onPath } from '../../cli/local/on-path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** With Playwright's own flags, these keep the browser from calling anyone but the test's servers. */
const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

function findChromium(environment) {
  const found = environment.CHROMIUM_BIN || NAMES.flatMap((name) => onPath(name, environment))[0];
  if (!found) throw new Error(`None of ${NAMES.join(', ')} is on PATH. Install one, or set CHROMIUM_BIN.`);
  return found;
}

/** One browser for a file, and a fresh profile for each test, whose tabs share their cookies. */
export function useBrowser() {
  let browser, profile;
  const newProfile = (options = {}) =>
    browser.newContext({ viewport: { width: 1100, height: 800 }, locale: 'es-CO', ...options });
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(process.env), args: FLAGS });
  });
  beforeEach(async () => {
    profile = await newProfile();
  });
  afterEach(() => Promise.all(browser?.contexts().map((context) => context.close()) ?? []));
  afterAll(() => browser?.close());

  return {
    /** With Playwright's options for a context, even `{}`, the tab is in a profile of its own. */
    async openTab(url, options = undefined) {
      const tab = await (options ? await newProfile(options) : profile).newPage();
      await tab.goto(url);
      return tab;
    },
    cookies: () => profile.cookies(),
  };
}

/** Of a tab, or of one part of it. Hiding the caret would take a style that our pages' content policy forbids. */
export const screenshot = (subject, name, options = {}) =>
  subject.screenshot({ path: join(__dirname, 'screenshots', `${name}.png`), caret: 'initial', ...options });
