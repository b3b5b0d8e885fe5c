// Made from identity/openapi.yaml by `npm run generate`.
export interface components {
  schemas: {
    Diagnostics: {
      address: string;
      forwardedFor: string[];
      time: string;
      databaseAheadMs: number;
      origins: string[];
      publicUrl: string | null;
      siblings: {
        name: string;
        problem: string | null;
      }[];
      mail: {
        problem: string | null;
        oldestAgeSeconds: number;
      } | null;
    };
    Id: number;
    Text: string;
    OptionalText: string | null;
    OptionalInteger: number | null;
    Password: string;
    NewPassword: string;
    Role: 'INVITED' | 'PLAYER' | 'CAPTAIN' | 'ORGANIZER' | 'REFEREE' | 'ADMIN';
    Status: 'ACTIVE' | 'INACTIVE';
    AuditAction:
      | 'LOGIN'
      | 'LOGOUT'
      | 'REGISTER'
      | 'STATUS_CHANGE'
      | 'LOGIN_FAILED'
      | 'ROLE_CHANGE'
      | 'PASSWORD_CHANGE'
      | 'SESSION_REVOKED'
      | 'TOKEN_REUSE'
      | 'PASSWORD_RESET_REQUESTED'
      | 'PASSWORD_RESET'
      | 'RESET_LINK_ISSUED'
      | 'INVITATION_SENT'
      | 'INVITATION_WITHDRAWN'
      | 'EMAIL_VERIFIED'
      | 'FACTOR_ADDED'
      | 'FACTOR_REMOVED';
    Credentials: {
      email: components['schemas']['Text'];
      password: components['schemas']['Password'];
      code?: string | null;
    };
    Registration: {
      email: components['schemas']['Text'];
      password: components['schemas']['NewPassword'];
      role?: 'INVITED' | 'PLAYER' | null;
      birthDate?: string | null;
      fullName?: components['schemas']['OptionalText'];
      name?: components['schemas']['OptionalText'];
      relationship?: components['schemas']['OptionalText'];
      schoolRelation?: components['schemas']['OptionalText'];
      program?: components['schemas']['OptionalText'];
      academicProgram?: components['schemas']['OptionalText'];
      documentType?: components['schemas']['OptionalText'];
      identificationType?: components['schemas']['OptionalText'];
      academicLevel?: components['schemas']['OptionalText'];
      professorType?: components['schemas']['OptionalText'];
      documentNumber?: components['schemas']['OptionalInteger'];
      identificationNumber?: components['schemas']['OptionalInteger'];
      semester?: components['schemas']['OptionalInteger'];
      phone?: components['schemas']['OptionalInteger'];
    };
    PasswordChange: {
      currentPassword: components['schemas']['Password'];
      newPassword: components['schemas']['NewPassword'];
    };
    ResetRequest: {
      email: components['schemas']['Text'];
    };
    Reset: {
      token: string;
      newPassword: components['schemas']['NewPassword'];
    };
    ResetLink: {
      link: string;
      expiresAt: string;
    };
    NewInvitation: {
      email: components['schemas']['Text'];
      role: components['schemas']['Role'];
    };
    Invitation: {
      id: components['schemas']['Id'];
      email: string;
      role: components['schemas']['Role'];
      expiresAt: string;
      link?: string;
    };
    Acceptance: {
      token: string;
      password: components['schemas']['NewPassword'];
      birthDate?: string | null;
      fullName?: components['schemas']['OptionalText'];
      name?: components['schemas']['OptionalText'];
      relationship?: components['schemas']['OptionalText'];
      schoolRelation?: components['schemas']['OptionalText'];
      program?: components['schemas']['OptionalText'];
      academicProgram?: components['schemas']['OptionalText'];
      documentType?: components['schemas']['OptionalText'];
      identificationType?: components['schemas']['OptionalText'];
      academicLevel?: components['schemas']['OptionalText'];
      professorType?: components['schemas']['OptionalText'];
      documentNumber?: components['schemas']['OptionalInteger'];
      identificationNumber?: components['schemas']['OptionalInteger'];
      semester?: components['schemas']['OptionalInteger'];
      phone?: components['schemas']['OptionalInteger'];
    };
    PasswordProof: {
      password: components['schemas']['Password'];
    };
    TotpOffer: {
      secret: string;
      uri: string;
    };
    Confirmation: {
      code: string;
    };
    RecoveryCodes: {
      recoveryCodes: string[];
    };
    RoleChange: {
      role: components['schemas']['Role'];
    };
    StatusChange: {
      status: components['schemas']['Status'];
    };
    Person: {
      id: components['schemas']['Id'];
      email: string;
      role: components['schemas']['Role'];
      name: string;
    };
    Grant: {
      accessToken: string;
      expiresIn: number;
      user: components['schemas']['Person'];
    };
    Me: {
      id: components['schemas']['Id'];
      email: string;
      role: components['schemas']['Role'];
      name: string;
      user: components['schemas']['Person'];
    };
    User: {
      id: components['schemas']['Id'];
      email: string;
      name: string;
      role: components['schemas']['Role'];
      status: components['schemas']['Status'];
      active: boolean;
    };
    ListedUser: {
      id: components['schemas']['Id'];
      email: string;
      name: string;
      role: components['schemas']['Role'];
      status: components['schemas']['Status'];
      active: boolean;
      emailVerified: boolean;
    };
    Session: {
      id: string;
      createdAt: string;
      lastUsedAt: string;
      ipAddress: string | null;
      userAgent: string | null;
      current: boolean;
    };
    AuditEntry: {
      id: components['schemas']['Id'];
      action: string | null;
      userEmail: string | null;
      details: string | null;
      ipAddress: string | null;
      timestamp: string | null;
      actorId: number | null;
      targetId: number | null;
    };
    AuditPage: {
      items: components['schemas']['AuditEntry'][];
      next: string | null;
    };
    Error: {
      error: string;
      status: number;
      fields?: {
        [key: string]: string;
      };
      code:
        | 'bad_request'
        | 'invalid_path'
        | 'websocket_not_allowed'
        | 'missing_token'
        | 'invalid_token'
        | 'token_expired'
        | 'token_revoked'
        | 'forbidden'
        | 'not_found'
        | 'method_not_allowed'
        | 'request_timeout'
        | 'body_too_large'
        | 'rate_limited'
        | 'headers_too_large'
        | 'internal_error'
        | 'auth_unavailable'
        | 'service_unavailable'
        | 'service_timeout'
        | 'validation_failed'
        | 'profile_invalid'
        | 'invalid_link'
        | 'invalid_credentials'
        | 'invalid_refresh_token'
        | 'invalid_passkey'
        | 'outside_sign_in_failed'
        | 'account_inactive'
        | 'wrong_password'
        | 'code_required'
        | 'invalid_code'
        | 'factor_required'
        | 'origin_not_allowed'
        | 'gateway_required'
        | 'user_not_found'
        | 'session_not_found'
        | 'invitation_not_found'
        | 'email_taken'
        | 'profile_refused'
        | 'registration_in_progress'
        | 'last_admin'
        | 'user_enrolled'
        | 'unsupported_media_type'
        | 'too_many_attempts'
        | 'not_configured'
        | 'service_busy';
    };
  };
  parameters: {
    UserId: components['schemas']['Id'];
  };
  headers: {
    RetryAfter: number;
  };
}
export interface operations {
  me: {
    parameters: {};
  };
  refresh: {
    parameters: {};
  };
  validate: {
    parameters: {};
  };
  login: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['Credentials'];
      };
    };
  };
  register: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['Registration'];
      };
    };
  };
  logout: {
    parameters: {};
  };
  changePassword: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['PasswordChange'];
      };
    };
  };
  listSessions: {
    parameters: {};
  };
  endSession: {
    parameters: {
      path: {
        id: string;
      };
    };
  };
  listUsers: {
    parameters: {
      query?: {
        q?: string;
        email?: components['schemas']['Text'];
        role?: components['schemas']['Role'];
        status?: components['schemas']['Status'];
        limit?: number;
        after?: components['schemas']['Id'];
      };
    };
  };
  getUser: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
  };
  replaceRole: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['RoleChange'];
      };
    };
  };
  changeRole: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['RoleChange'];
      };
    };
  };
  changeStatus: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['StatusChange'];
      };
    };
  };
  listUserSessions: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
  };
  endUserSessions: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
  };
  forgotPassword: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['ResetRequest'];
      };
    };
  };
  resetPassword: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['Reset'];
      };
    };
  };
  makeResetLink: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
  };
  listInvitations: {
    parameters: {
      query?: {
        limit?: number;
        before?: components['schemas']['Id'];
      };
    };
  };
  invite: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['NewInvitation'];
      };
    };
  };
  acceptInvitation: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['Acceptance'];
      };
    };
  };
  withdrawInvitation: {
    parameters: {
      path: {
        id: components['schemas']['Id'];
      };
    };
  };
  beginTotp: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['PasswordProof'];
      };
    };
  };
  confirmTotp: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['Confirmation'];
      };
    };
  };
  removeTotp: {
    parameters: {};
    requestBody: {
      content: {
        'application/json': components['schemas']['PasswordProof'];
      };
    };
  };
  clearFactors: {
    parameters: {
      path: {
        id: components['parameters']['UserId'];
      };
    };
  };
  searchAuditLog: {
    parameters: {
      query?: {
        action?: components['schemas']['AuditAction'];
        email?: components['schemas']['Text'];
        userId?: components['schemas']['Id'];
        from?: string;
        to?: string;
        limit?: number;
        cursor?: string;
      };
    };
  };
  diagnose: {
    parameters: {};
  };
}

export type NeedsBearer =
  | 'me'
  | 'validate'
  | 'logout'
  | 'changePassword'
  | 'listSessions'
  | 'endSession'
  | 'listUsers'
  | 'getUser'
  | 'changeRole'
  | 'replaceRole'
  | 'changeStatus'
  | 'listUserSessions'
  | 'endUserSessions'
  | 'makeResetLink'
  | 'listInvitations'
  | 'invite'
  | 'withdrawInvitation'
  | 'beginTotp'
  | 'confirmTotp'
  | 'removeTotp'
  | 'clearFactors'
  | 'searchAuditLog'
  | 'diagnose';
