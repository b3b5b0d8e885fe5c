import type { ErrorCode, Language } from '../../../common/errors';
import { Refusal, type Text } from '../../platform/refusal';
import type { NewProfile } from '../../platform/siblings/users';

export type Field = keyof typeof LABELS;
export type Problems = Partial<Record<Field, Text>>;

export interface Profile extends NewProfile {
  /** A field's name in the form that was sent, for a refusal to point at it. */
  typedAs: (field: Field) => string;
}

const LABELS = {
  name: { en: 'Name', es: 'Nombre' },
  email: { en: 'Email', es: 'Correo' },
  password: { en: 'Password', es: 'Contraseña' },
  birthDate: { en: 'Birth date', es: 'Fecha de nacimiento' },
  identificationType: { en: 'Document type', es: 'Tipo de documento' },
  identificationNumber: { en: 'Document number', es: 'Número de documento' },
  schoolRelation: { en: 'Relationship', es: 'Relación' },
  academicLevel: { en: 'Academic level', es: 'Nivel académico' },
  professorType: { en: 'Professor type', es: 'Tipo de profesor' },
};

const MISSING = {
  birthDate: { en: 'Is required, as YYYY-MM-DD.', es: 'Es obligatoria, como AAAA-MM-DD.' },
  identificationType: { en: 'Is required: CC, TI, CE or PP.', es: 'Es obligatorio: CC, TI, CE o PP.' },
  identificationNumber: { en: 'Is required, as a whole number.', es: 'Es obligatorio, como número entero.' },
  schoolRelation: {
    en: 'Is required, such as STUDENT, TEACHER or GRADUATE.',
    es: 'Es obligatoria, como STUDENT, TEACHER o GRADUATE.',
  },
};

const mayBeUnknown = (instead: Text): Text => ({
  en: `This value may not be accepted here. ${instead.en}`,
  es: `Puede que aquí no se acepte este valor. ${instead.es}`,
});
const OPTIONAL = mayBeUnknown({ en: 'It can be left out.', es: 'Se puede omitir.' });
const OTHER_DOCUMENT = mayBeUnknown({ en: 'Use CC, TI, CE or PP.', es: 'Usa CC, TI, CE o PP.' });
const OTHER_RELATION = mayBeUnknown({
  en: 'Use STUDENT, TEACHER or GRADUATE.',
  es: 'Usa STUDENT, TEACHER o GRADUATE.',
});
const TAKEN = {
  en: 'A profile already has this email or this document. Ask an admin for help.',
  es: 'Ya hay un perfil con este correo o este documento. Pide ayuda a un administrador.',
};

/** The frontend shows only `error`, so the hint repeats each field. */
export function refuseIfAny(code: ErrorCode, { typedAs }: Profile, problems: Problems): void {
  const found = Object.entries(problems).filter((entry): entry is [Field, Text] => Boolean(entry[1]));
  if (found.length === 0) return;
  const say = (language: Language) =>
    found.map(([field, text]) => `${LABELS[field][language]}: ${text[language]}`).join(' ');
  const fields = Object.fromEntries(found.map(([field, text]) => [typedAs(field), text]));
  throw new Refusal(code, { fields, hint: { en: say('en'), es: say('es') } });
}

const missing = (profile: Profile): Problems =>
  Object.fromEntries(Object.entries(MISSING).filter(([field]) => profile[field as keyof typeof MISSING] === undefined));

/** The values that some version of the users service does not know. */
function doubtful({ schoolRelation = 'STUDENT', identificationType = 'CC', ...profile }: Profile): Problems {
  return {
    schoolRelation: ['STUDENT', 'PROFESSOR', 'GRADUATE'].includes(schoolRelation) ? undefined : OTHER_RELATION,
    identificationType: ['CC', 'TI', 'CE', 'PP'].includes(identificationType) ? undefined : OTHER_DOCUMENT,
    academicLevel: profile.academicLevel ? OPTIONAL : undefined,
    professorType: profile.professorType ? OPTIONAL : undefined,
  };
}

/** The users service's refusals name no field, so the cause is worked out from what was sent. */
export function refuseWithCause(refusal: Refusal, profile: Profile): never {
  const { code } = refusal;
  if (code === 'profile_invalid') refuseIfAny(code, profile, { ...doubtful(profile), ...missing(profile) });
  if (code === 'profile_refused') {
    refuseIfAny(code, profile, missing(profile));
    refuseIfAny(code, profile, { email: TAKEN });
  }
  throw refusal;
}
