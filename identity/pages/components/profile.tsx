import { isPastDate, type ProfileForm } from '../../core/profiles/form';
import { checkFields, PROBLEMS, type Text } from '../../platform/refusal';
import { Field, Select, texts, useTexts, type Fields, type Visit } from '../kit';

const TEXTS = texts({
  en: {
    fullName: 'Full name',
    birthDate: 'Date of birth',
    relationship: 'Relationship with the university',
    documentType: 'Type of document',
    documentNumber: 'Document number',
    program: 'Academic program (optional)',
    semester: 'Semester (optional)',
    choose: 'Choose one',
    relationships: {
      STUDENT: 'Student',
      TEACHER: 'Teacher',
      GRADUATE: 'Graduate',
      STAFF: 'Staff',
      FAMILY: 'Family member',
    },
    documents: { CC: 'Citizenship card (CC)', TI: 'Identity card (TI)', CE: "Foreigner's card (CE)", PP: 'Passport' },
  },
  es: {
    fullName: 'Nombre completo',
    birthDate: 'Fecha de nacimiento',
    relationship: 'Relación con la universidad',
    documentType: 'Tipo de documento',
    documentNumber: 'Número de documento',
    program: 'Programa académico (opcional)',
    semester: 'Semestre (opcional)',
    choose: 'Elige una opción',
    relationships: {
      STUDENT: 'Estudiante',
      TEACHER: 'Docente',
      GRADUATE: 'Graduado',
      STAFF: 'Personal administrativo',
      FAMILY: 'Familiar',
    },
    documents: { CC: 'Cédula de ciudadanía', TI: 'Tarjeta de identidad', CE: 'Cédula de extranjería', PP: 'Pasaporte' },
  },
});

const MAX_CHARACTERS = 255;
const DIGITS_ONLY = { en: 'Must have digits only, 15 at most.', es: 'Debe tener solo dígitos, 15 como máximo.' };
const PAST_DATE = { en: 'Must be a date in the past.', es: 'Debe ser una fecha pasada.' };

/** What the users service requires of a new person. `readProfileFields` reads them. */
export function ProfileFields({ fullName }: { fullName?: string }) {
  const t = useTexts(TEXTS);
  return (
    <>
      <Field name="fullName" label={t.fullName} value={fullName} autocomplete="name" required />
      <Field name="birthDate" label={t.birthDate} type="date" autocomplete="bday" required />
      <Select name="documentType" label={t.documentType} options={t.documents} required />
      <Field name="documentNumber" label={t.documentNumber} inputmode="numeric" required />
      <Select name="relationship" label={t.relationship} options={{ '': t.choose, ...t.relationships }} required />
      <Field name="program" label={t.program} />
      <Field name="semester" label={t.semester} inputmode="numeric" />
    </>
  );
}

/** Does for a form what openapi.yaml does for JSON. It reports the other fields' problems too, so all show at once. */
export function readProfileFields(
  { form, context }: Visit,
  otherProblems: Record<string, Text | undefined> = {},
): Omit<ProfileForm, 'email'> {
  const read = (name: string) => form[name]?.trim() ?? '';
  // People write their document as it is printed: 1.000.123.456.
  const digits = (name: string) => read(name).replace(/[\s.,]/g, '');
  const lengthProblem = (name: string) => (read(name).length > MAX_CHARACTERS ? PROBLEMS.longText : undefined);
  const required = (name: string, problem?: Text) => (read(name) ? problem : PROBLEMS.required);
  const choice = (name: string, options: Fields) =>
    required(name, Object.hasOwn(options, read(name)) ? undefined : PROBLEMS.invalid);
  checkFields({
    fullName: required('fullName', lengthProblem('fullName')),
    birthDate: required('birthDate', isPastDate(read('birthDate'), context.now()) ? undefined : PAST_DATE),
    documentType: choice('documentType', TEXTS.en.documents),
    documentNumber: required('documentNumber', /^\d{1,15}$/.test(digits('documentNumber')) ? undefined : DIGITS_ONLY),
    relationship: choice('relationship', TEXTS.en.relationships),
    program: lengthProblem('program'),
    semester: /^\d{0,2}$/.test(read('semester')) ? undefined : PROBLEMS.integer,
    ...otherProblems,
  });
  return {
    fullName: read('fullName'),
    birthDate: read('birthDate'),
    documentType: read('documentType'),
    documentNumber: Number(digits('documentNumber')),
    relationship: read('relationship'),
    program: read('program'),
    semester: read('semester') ? Number(read('semester')) : undefined,
  };
}
