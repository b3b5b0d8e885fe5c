import type { Role } from '../../../common/roles';
import { emailProblem } from '../accounts/email';
import { passwordProblem } from '../credentials/policy';
import { PROBLEMS } from '../../platform/refusal';
import type { NewProfile } from '../../platform/siblings/users';
import { refuseIfAny, type Field, type Problems, type Profile } from './refusals';

interface OtherSpellings {
  fullName: string;
  program: string;
  documentType: string;
  documentNumber: number;
}

type Optional = NewProfile & OtherSpellings;

/** As openapi.yaml has let it through. The caller adds an email or a role that the person does not choose. */
export type ProfileForm = { email: string } & { [Key in keyof Optional]?: Optional[Key] | null };

export type RegistrationForm = ProfileForm & { password: string; role?: Role | null };

/** The users service's names for the fields, and the other frontend's where they differ. */
const OTHER_SPELLINGS: Partial<Record<Field, keyof ProfileForm>> = {
  name: 'fullName',
  schoolRelation: 'relationship',
  identificationType: 'documentType',
  identificationNumber: 'documentNumber',
};

const SCHOOL_RELATIONS = new Map([
  ['TEACHER', 'PROFESSOR'],
  ['STAFF', 'ADMINISTRATIVE_STAFF'],
  ['FAMILY', 'FAMILY_MEMBER'],
]);

const firstGiven = <Value>(...values: (Value | null | undefined)[]) =>
  values.find((value): value is Value => value !== null && value !== undefined && value !== '');

export function isPastDate(text: string, nowMs: number): boolean {
  const date = new Date(text);
  // Date would read 30 February as a day in March.
  const exists = !Number.isNaN(date.getTime()) && date.toISOString().startsWith(text);
  return exists && text < new Date(nowMs).toISOString().slice(0, 10);
}

/** Checks what a schema cannot, and merges the two frontends' spellings into the users service's. */
export function readProfile(form: ProfileForm, nowMs: number, otherProblems: Problems = {}) {
  const relationship = firstGiven(form.relationship, form.schoolRelation);
  const typedAs = (field: Field) => {
    const other = OTHER_SPELLINGS[field];
    if (other === undefined) return field;
    const isOurs = typeof form.name === 'string' || form[field as keyof ProfileForm] != null;
    return isOurs && form[other] == null ? field : other;
  };
  const profile: Profile = {
    typedAs,
    name: firstGiven(form.fullName?.trim(), form.name?.trim()) ?? '',
    email: form.email.trim(),
    birthDate: firstGiven(form.birthDate),
    identificationType: firstGiven(form.documentType, form.identificationType),
    identificationNumber: firstGiven(form.documentNumber, form.identificationNumber),
    academicProgram: firstGiven(form.program, form.academicProgram),
    semester: firstGiven(form.semester),
    phone: firstGiven(form.phone),
    academicLevel: firstGiven(form.academicLevel),
    professorType: firstGiven(form.professorType),
    relationship,
    schoolRelation: relationship && (SCHOOL_RELATIONS.get(relationship) ?? relationship),
  };
  refuseIfAny('validation_failed', profile, {
    email: emailProblem(profile.email),
    ...otherProblems,
    name: profile.name ? undefined : PROBLEMS.required,
    birthDate: profile.birthDate && !isPastDate(profile.birthDate, nowMs) ? PROBLEMS.pastDate : undefined,
  });
  return profile;
}

export function readForm(form: RegistrationForm, nowMs: number) {
  const profile = readProfile(form, nowMs, { password: passwordProblem(form.password) });
  return { profile, password: form.password, role: form.role ?? 'INVITED' };
}
