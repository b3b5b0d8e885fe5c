export type Language = 'en' | 'es';

/** Every error that a client can get, from Envoy, ext-authz or identity. A code never changes its meaning. */
export const ERRORS = {
  bad_request: { status: 400, en: 'The request is malformed.', es: 'La solicitud está mal formada.' },
  invalid_path: { status: 400, en: 'The path is not allowed.', es: 'La ruta no está permitida.' },
  websocket_not_allowed: {
    status: 400,
    en: 'This route carries no WebSockets: it lacks the option stream.',
    es: 'Esta ruta no admite WebSockets: le falta la opción stream.',
  },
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

  // Only identity gives these.
  validation_failed: { status: 400, en: 'Some fields are not valid.', es: 'Algunos campos no son válidos.' },
  profile_invalid: { status: 400, en: 'The profile data is not valid.', es: 'Los datos del perfil no son válidos.' },
  invalid_link: {
    status: 400,
    en: 'This link has been used, has expired or is not valid.',
    es: 'Este enlace ya se usó, caducó o no es válido.',
  },
  invalid_credentials: { status: 401, en: 'Wrong email or password.', es: 'Correo o contraseña incorrectos.' },
  invalid_refresh_token: { status: 401, en: 'Please log in again.', es: 'Vuelve a iniciar sesión.' },
  invalid_passkey: {
    status: 401,
    en: 'The passkey was not accepted. Try again, or use your password.',
    es: 'No se aceptó la llave de acceso. Inténtalo de nuevo o usa tu contraseña.',
  },
  outside_sign_in_failed: {
    status: 401,
    en: 'Signing in with the university account did not work. Try again.',
    es: 'No se pudo entrar con la cuenta de la universidad. Inténtalo de nuevo.',
  },
  account_inactive: { status: 403, en: 'This account is inactive.', es: 'Esta cuenta está inactiva.' },
  wrong_password: { status: 403, en: 'The current password is wrong.', es: 'La contraseña actual es incorrecta.' },
  code_required: {
    status: 403,
    en: 'This account needs a code. Type the six digits from your authenticator app right after your password.',
    es: 'Esta cuenta necesita un código. Escribe los seis dígitos de tu app de autenticación justo después de tu contraseña.',
  },
  invalid_code: { status: 403, en: 'The code is wrong or has been used.', es: 'El código es incorrecto o ya se usó.' },
  factor_required: {
    status: 403,
    en: 'Your role needs a second factor.',
    es: 'Tu rol necesita un segundo factor.',
  },
  origin_not_allowed: { status: 403, en: 'This site is not allowed.', es: 'Este sitio no está autorizado.' },
  gateway_required: { status: 403, en: 'Call this through the gateway.', es: 'Accede a través del gateway.' },
  user_not_found: { status: 404, en: 'There is no such user.', es: 'Ese usuario no existe.' },
  session_not_found: { status: 404, en: 'There is no such session.', es: 'Esa sesión no existe.' },
  invitation_not_found: { status: 404, en: 'There is no such invitation.', es: 'Esa invitación no existe.' },
  email_taken: { status: 409, en: 'This email is already registered.', es: 'Este correo ya está registrado.' },
  profile_refused: { status: 409, en: 'The profile was refused.', es: 'El perfil fue rechazado.' },
  registration_in_progress: {
    status: 409,
    en: 'This email is being registered. Try again shortly.',
    es: 'Este correo se está registrando. Inténtalo en un momento.',
  },
  last_admin: { status: 409, en: 'One active admin must remain.', es: 'Debe quedar un administrador activo.' },
  user_enrolled: {
    status: 409,
    en: 'The user is enrolled in an active tournament.',
    es: 'El usuario está inscrito en un torneo activo.',
  },
  unsupported_media_type: { status: 415, en: 'Send the body as JSON.', es: 'Envía el cuerpo como JSON.' },
  too_many_attempts: {
    status: 429,
    en: 'Too many attempts. Try again later.',
    es: 'Demasiados intentos. Inténtalo más tarde.',
  },
  not_configured: { status: 503, en: 'This feature is not set up.', es: 'Esta función no está configurada.' },
  service_busy: {
    status: 503,
    en: 'The service is busy. Try again shortly.',
    es: 'El servicio está ocupado. Inténtalo en un momento.',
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
