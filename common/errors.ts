export type Language = 'en' | 'es';

/** Every error that a client can get, from Envoy, ext-authz or identity. A code never changes its meaning. */
export const ERRORS = {
  bad_request: { status: 400, en: 'The request is malformed.', es: 'La solicitud está mal formada.' },
  invalid_path: { status: 400, en: 'The path is not allowed.', es: 'La ruta no está permitida.' },
  missing_token: { status: 401, en: 'Please log in.', es: 'Inicia sesión.' },
  invalid_token: { status: 401, en: 'The access token is not valid.', es: 'El token de acceso no es válido.' },
  token_expired: { status: 401, en: 'The access token has expired.', es: 'El token de acceso ha caducado.' },
  token_revoked: { status: 401, en: 'The access token was revoked.', es: 'El token de acceso fue revocado.' },
  forbidden: { status: 403, en: 'You are not allowed to do this.', es: 'No tienes permiso para hacer esto.' },
  not_found: { status: 404, en: 'Nothing was found at this address.', es: 'No se encontró nada en esta dirección.' },
  method_not_allowed: { status: 405, en: 'This method is not allowed here.', es: 'Este método no se admite aquí.' },
  request_timeout: { status: 408, en: 'The request took too long to arrive.', es: 'La solicitud tardó demasiado.' },
  body_too_large: { status: 413, en: 'The request body is too large.', es: 'La solicitud es demasiado grande.' },
  rate_limited: {
    status: 429,
    en: 'Too many requests. Try again later.',
    es: 'Demasiadas solicitudes. Inténtalo más tarde.',
  },
  headers_too_large: {
    status: 431,
    en: 'The request headers are too large.',
    es: 'Los encabezados de la solicitud son demasiado grandes.',
  },
  internal_error: { status: 500, en: 'Something went wrong on our side.', es: 'Algo salió mal de nuestro lado.' },
  auth_unavailable: {
    status: 503,
    en: 'Your session cannot be checked right now. Try again shortly.',
    es: 'No se puede comprobar tu sesión ahora. Inténtalo en un momento.',
  },
  service_unavailable: {
    status: 503,
    en: 'The service is unavailable. Try again shortly.',
    es: 'El servicio no está disponible. Inténtalo en un momento.',
  },
  service_timeout: {
    status: 504,
    en: 'The service took too long to answer.',
    es: 'El servicio tardó demasiado en responder.',
  },
} as const satisfies Record<string, { status: number } & Record<Language, string>>;

export type ErrorCode = keyof typeof ERRORS;

export interface ErrorBody {
  error: string;
  code: ErrorCode;
  status: number;
  fields?: Record<string, string>;
}

export function errorBody(code: ErrorCode, language: Language = 'en'): ErrorBody {
  return { error: ERRORS[code][language], code, status: ERRORS[code].status };
}
