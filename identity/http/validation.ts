import type { RequestHandler } from 'express';
import { error as validatorErrors, middleware } from 'express-openapi-validator';
import { checkFields, PROBLEMS, Refusal, tooLong, type Text } from '../platform/refusal';
import { loadDocument } from './document';

type ValidatorOptions = Parameters<typeof middleware>[0];

// The validator takes Infinity, which is also what 1e999 parses to, for an integer within any bounds.
const refuseInfinity: RequestHandler = ({ params, query, body }, _response, next) => {
  const values = [params, query, body ?? {}].flatMap((part) => Object.entries(part as Record<string, unknown>));
  const infinite = values.filter(([, value]) => typeof value === 'number' && !Number.isFinite(value));
  checkFields(Object.fromEntries(infinite.map(([field]) => [field, PROBLEMS.integer])));
  next();
};

const ANY_CASE = ['role', 'status', 'action'];

const upperCaseNames: RequestHandler = (request, _response, next) => {
  // Express parses the query anew at each reading.
  Object.defineProperty(request, 'query', { value: request.query, writable: true, configurable: true });
  for (const part of [request.query, request.body ?? {}] as Record<string, unknown>[]) {
    for (const key of ANY_CASE) if (typeof part[key] === 'string') part[key] = part[key].toUpperCase();
  }
  next();
};

const refuseOtherEncodings: RequestHandler = ({ query }, _response, next) => {
  const garbled = Object.entries(query).filter(([, value]) => JSON.stringify(value).includes('\uFFFD'));
  checkFields(Object.fromEntries(garbled.map(([field]) => [field, PROBLEMS.encoding])));
  next();
};

export function requestValidator(): RequestHandler[] {
  const validator = middleware({
    apiSpec: loadDocument() as unknown as ValidatorOptions['apiSpec'],
    // A test validates the document, which spares every start the time and memory.
    validateApiSpec: false,
    validateRequests: { allErrors: true, allowUnknownQueryParameters: true },
    validateSecurity: false,
    fileUploader: false,
    ajvFormats: { mode: 'full' },
  });
  return [upperCaseNames, refuseOtherEncodings, ...validator, refuseInfinity];
}

interface Finding {
  path: string;
  message: string;
  errorCode?: string;
}

const TYPES: Record<string, Text> = { string: PROBLEMS.text, integer: PROBLEMS.integer, object: PROBLEMS.object };

// The validator passes on only the keyword and Ajv's English sentence, so limits and values are read from that.
function describe({ errorCode = '', message }: Finding): Text {
  const limit = /-?\d+/.exec(message)?.[0] ?? '';
  switch (errorCode.split('.')[0]) {
    case 'required':
      return PROBLEMS.required;
    case 'type':
      return TYPES[/must be (\w+)/.exec(message)?.[1] ?? ''] ?? PROBLEMS.invalid;
    case 'minLength':
      if (limit === '1') return PROBLEMS.required;
      return { en: `Must have at least ${limit} characters.`, es: `Debe tener al menos ${limit} caracteres.` };
    case 'maxLength':
      return tooLong(limit);
    case 'minimum':
      return { en: `Must be at least ${limit}.`, es: `Debe ser como mínimo ${limit}.` };
    case 'maximum':
      return { en: `Must be at most ${limit}.`, es: `Debe ser como máximo ${limit}.` };
    case 'enum': {
      const values = message.match(/\b[A-Z_]{2,}\b/g)?.join(', ') ?? '';
      return { en: `Must be one of ${values}.`, es: `Debe ser uno de estos valores: ${values}.` };
    }
    case 'format':
      return message.includes('"date"') ? PROBLEMS.pastDate : PROBLEMS.invalid;
    case 'pattern':
      return message.includes('x00') ? PROBLEMS.characters : PROBLEMS.invalid;
    default:
      return PROBLEMS.invalid;
  }
}

/** The validator's complaint as a refusal that gives each field's first problem, if the error is one. */
export function validationRefusal(error: unknown): Refusal | undefined {
  if (!(error instanceof validatorErrors.BadRequest)) return undefined;
  const fields = new Map<string, Text>();
  for (const finding of error.errors as Finding[]) {
    const field = /^\/(?:body|query|params)\/([^/]+)/.exec(finding.path)?.[1] ?? (finding.path === '/body' && 'body');
    if (field && !fields.has(field)) fields.set(field, describe(finding));
  }
  return fields.size > 0 ? new Refusal('validation_failed', { fields: Object.fromEntries(fields) }) : undefined;
}
