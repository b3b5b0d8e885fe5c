import { errorBody, type ErrorBody, type ErrorCode, type Language } from '../../common/errors';

export type Text = Readonly<Record<Language, string>>;

export const tooLong = (limit: number | string): Text => ({
  en: `Must have at most ${limit} characters.`,
  es: `Debe tener como máximo ${limit} caracteres.`,
});

/** What a validation error says about a field. */
export const PROBLEMS = {
  required: { en: 'Is required.', es: 'Es obligatorio.' },
  invalid: { en: 'Is not valid.', es: 'No es válido.' },
  characters: { en: 'Must not hold NUL or half a character.', es: 'No debe contener NUL ni caracteres incompletos.' },
  encoding: { en: 'Must be encoded as UTF-8.', es: 'Debe estar codificado en UTF-8.' },
  longText: tooLong(255),
  text: { en: 'Must be text.', es: 'Debe ser un texto.' },
  integer: { en: 'Must be a whole number.', es: 'Debe ser un número entero.' },
  object: { en: 'Must be a JSON object.', es: 'Debe ser un objeto JSON.' },
  nesting: { en: 'Is nested too deeply.', es: 'Tiene demasiados niveles de anidamiento.' },
  email: { en: 'Must be an email address.', es: 'Debe ser un correo electrónico.' },
  pastDate: { en: 'Must be a past date, as YYYY-MM-DD.', es: 'Debe ser una fecha pasada, como AAAA-MM-DD.' },
  shortPassword: { en: 'Must have at least 8 characters.', es: 'Debe tener al menos 8 caracteres.' },
  longPassword: { en: 'Must have at most 72 bytes.', es: 'Debe tener como máximo 72 bytes.' },
} as const satisfies Record<string, Text>;

interface Details {
  fields?: Record<string, Text>;
  /** A further sentence for the person, after the catalogue's. */
  hint?: Text;
  retryAfterMs?: number;
  /** The precise reason, for the log alone. */
  cause?: unknown;
}

/** An answer from the error catalogue, thrown by the rule that decides it. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    readonly code: ErrorCode,
    readonly details: Details = {},
  ) {
    super(code, { cause: details.cause });
  }

  /** What the client is told. */
  bodyIn(language: Language): ErrorBody {
    const { hint, fields } = this.details;
    const body = errorBody(this.code, language);
    if (hint) body.error += ` ${hint[language]}`;
    if (fields) body.fields = Object.fromEntries(Object.entries(fields).map(([name, text]) => [name, text[language]]));
    return body;
  }
}

/** Someone tried a feature that is off. */
export const notConfigured = (setting: string): Refusal =>
  new Refusal('not_configured', {
    hint: { en: `It needs the setting ${setting}.`, es: `Necesita el ajuste ${setting}.` },
  });

/** Refuses the request if any of the fields has a problem. */
export function checkFields(problems: Record<string, Text | undefined>): void {
  const found = Object.entries(problems).filter((entry): entry is [string, Text] => entry[1] !== undefined);
  if (found.length > 0) throw new Refusal('validation_failed', { fields: Object.fromEntries(found) });
}
