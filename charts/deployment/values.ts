import { X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { UsageError } from '../../common/settings';

const matching = (pattern: RegExp, rule: string) => z.string(`must be ${rule}`).regex(pattern, `must be ${rule}`);

const LABEL = '[a-z0-9](?:[-a-z0-9]{0,61}[a-z0-9])?';
const DOMAIN = `${LABEL}(?:\\.${LABEL})*`;
const WORD = '[A-Za-z0-9](?:[-\\w.]{0,61}[A-Za-z0-9])?';

export const dnsLabel = matching(new RegExp(`^${LABEL}$`), 'at most 63 lower-case letters, digits and inner hyphens');

export const dnsName = matching(new RegExp(`^${DOMAIN}$`), 'lower-case letters, digits, and inner hyphens and dots');

export const ingressHost = matching(
  new RegExp(`^(?![\\d.]+$)(?:\\*\\.)?${DOMAIN}$`),
  'a lower-case DNS name such as api.example.edu, with no scheme, port or path',
);

export const imageName = matching(
  /^(?:[\w.-]+(?::\d+)?\/)?[a-z0-9]+(?:[-_./]+[a-z0-9]+)*(?::\w[\w.-]{0,127})?(?:@sha256:[0-9a-f]{64})?$/,
  'an image name such as registry.example.edu/techcup-gateway:1.1.0',
);

// A browser takes * as a name, not as a wildcard, when a request has credentials.
export const headerName = matching(/^[\w!#$%&'+.^`|~-]+$/, 'one header name such as X-Team-Id');

export const httpUrl = matching(
  /^https?:\/\/[^\s@?#]+$/,
  'a URL such as http://collector.monitoring:4318, with no login and no query',
).refine((text) => URL.canParse(text), { error: 'must be a URL', when: ({ issues }) => issues.length === 0 });

export function wholeNumber({ min, max }: { min: number; max: number }) {
  const rule = `must be a whole number from ${min} to ${max}`;
  return z.number(rule).refine((value) => Number.isInteger(value) && value >= min && value <= max, rule);
}

export const cpu = matching(/^(?:[1-9]\d*m|(?=.*[1-9])\d+(?:\.\d{1,3})?)$/, "CPU as text, such as '250m' or '2'");

export const bytes = matching(/^[1-9]\d*[MG]i$/, "a size such as '256Mi' or '2Gi'");

export const millicores = (text: string): number => Math.round(parseFloat(text) * (text.endsWith('m') ? 1 : 1000));

export const mebibytes = (text: string): number => parseInt(text) * (text.endsWith('Gi') ? 1024 : 1);

const metadataKey = matching(new RegExp(`^(?:${DOMAIN}/)?${WORD}$`), 'a key such as team or example.edu/team');

export const labels = z.record(metadataKey, matching(new RegExp(`^(?:${WORD})?$`), 'a label value'));

export const annotations = z.record(metadataKey, z.string('must be text'));

export const cronSchedule = matching(
  /^[\d*,/-]+(?: [\d*,/-]+){2}(?: [\w*,/-]+){2}$/,
  "five cron fields such as '0 3 * * *'",
);

export const timeZone = z.string().refine(isTimeZone, 'must be a time zone such as America/Bogota');

/** Linux starts no program that has a variable of 128 KiB, and the pod would show only E2BIG. */
export function refuseLargeVariables(variables: Record<string, string>): void {
  const [large] = Object.entries(variables).find((pair) => Buffer.byteLength(pair.join('=')) >= 128 * 1024) ?? [];
  if (large) throw new UsageError(`${large} is too long for an environment variable, which holds less than 128 KiB.`);
}

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** Only the certificates are kept, so that a key pasted along with them never reaches a manifest. */
export const certificates = z.string().transform((text, context) => {
  const found = (text.match(CERTIFICATE) ?? []).map(parseCertificate);
  if (found.length > 0 && !found.includes(undefined)) return found.join('');
  context.addIssue('must be the text of a PEM certificate, not the name of its file');
  return z.NEVER;
});

function parseCertificate(pem: string): string | undefined {
  try {
    return new X509Certificate(pem.replace(/\s*\n\s*/g, '\n')).toString();
  } catch {
    return undefined;
  }
}

function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return /^[A-Z]/.test(name);
  } catch {
    return false;
  }
}
