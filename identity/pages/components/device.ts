// The first match wins: each browser also names those that it descends from, and Android names Linux.
const BROWSERS = {
  Edge: /\bEdg(A|iOS)?\//,
  Opera: /\bOPR\//,
  'Samsung Internet': /\bSamsungBrowser\//,
  Firefox: /\b(Firefox|FxiOS)\//,
  Chrome: /(Chrome|CriOS)\//,
  Safari: /\bSafari\//,
};

const SYSTEMS = {
  iPhone: /\biPhone/,
  iPad: /\biPad/,
  Android: /\bAndroid/,
  Windows: /\bWindows/,
  ChromeOS: /\bCrOS/,
  Mac: /\bMacintosh/,
  Linux: /\bLinux/,
};

const find = (patterns: Record<string, RegExp>, text: string) =>
  Object.keys(patterns).find((name) => patterns[name]?.test(text));

/** Such as "Chrome · Android", or a program's own name, such as "curl". Empty if there is nothing to go by. */
export function deviceName(userAgent: string | null): string {
  const text = userAgent ?? '';
  const known = [find(BROWSERS, text), find(SYSTEMS, text)].filter(Boolean).join(' · ');
  return known || (/^(?!Mozilla)[^/\s]{1,40}/.exec(text)?.[0] ?? '');
}
