openapi: 3.0.3
info:
  title: TechCup identity
  version: 1.1.0
  description: >-
    Accounts, sessions and the audit log. Log in, give the `accessToken` to "Authorize", and the other endpoints work.
    Errors come in Spanish or English, by `Accept-Language`. Roles, statuses and audit actions may come in any
    letter case. A body may have 16 KB and 16 levels of nesting.
servers:
  - url: /
tags:
  - name: Sessions
  - name: Account
  - name: Second factors
  - name: Invitations
  - name: Administration
security:
  - bearer: []

# This file routes and guards the service. Each endpoint's `x-access` says who may call it: `anyone`, any `bearer`, or
# a list of roles. http/document.ts adds what follows from that and from the code: `security`, the refusals 400, 401, 403,
# 413, 415 and 503, and the lists of roles, audit actions and error codes. After a change, run `npm run generate`.
paths:
  /api/identity/me:
    get:
      operationId: me
      x-access: bearer
      tags: [Account]
      summary: Who the bearer is
      responses:
        '200': { $ref: '#/components/responses/Me' }

  /api/identity/refresh:
    post:
      operationId: refresh
      x-access: anyone
      tags: [Sessions]
      summary: Exchange the refresh cookie for new tokens
      description: >-
        Reads the cookie `refresh_token` and no body. A rotated token works again for a few seconds from a browser, so
        that two tabs can refresh at once; after that it ends its session. An `Origin` that is neither listed nor the
        gateway's own gets 403.
      responses:
        '200': { $ref: '#/components/responses/Grant' }
        '401': { $ref: '#/components/responses/Unauthorized' }

  /api/identity/validate:
    get:
      operationId: validate
      x-access: bearer
      tags: [Account]
      summary: The same as /me
      responses:
        '200': { $ref: '#/components/responses/Me' }

  /api/identity/login:
    post:
      operationId: login
      x-access: anyone
      tags: [Sessions]
      summary: Log in
      description: >-
        An unknown email and a wrong password get the same 401. An inactive account gets 403, but only with the right
        password.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Credentials' }
      responses:
        '200': { $ref: '#/components/responses/Grant' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/register:
    post:
      operationId: register
      x-access: anyone
      tags: [Account]
      summary: Make an account and its profile, and log in
      description: >-
        After a 503 or a lost answer, send the same request again. A 409 `email_taken` then means that the first one
        succeeded: log in.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Registration' }
      responses:
        '201': { $ref: '#/components/responses/Grant' }
        '409': { $ref: '#/components/responses/Conflict' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/logout:
    post:
      operationId: logout
      x-access: bearer
      tags: [Sessions]
      summary: End all of the caller's sessions
      responses:
        '204': { description: Every session has ended and the cookie is cleared. }

  /api/identity/password:
    post:
      operationId: changePassword
      x-access: bearer
      tags: [Account]
      summary: Change the password, and end every earlier session
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/PasswordChange' }
      responses:
        '200': { $ref: '#/components/responses/Grant' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/sessions:
    get:
      operationId: listSessions
      x-access: bearer
      tags: [Sessions]
      summary: The caller's sessions
      responses:
        '200':
          description: The most recently used comes first.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Session' } }

  /api/identity/sessions/{id}:
    delete:
      operationId: endSession
      x-access: bearer
      tags: [Sessions]
      summary: End one of the caller's sessions
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        '204': { description: The session has ended. }
        '404': { $ref: '#/components/responses/NotFound' }

  /api/identity/users:
    get:
      operationId: listUsers
      x-access: [ADMIN]
      tags: [Administration]
      summary: List or search the users
      parameters:
        - name: q
          in: query
          description: Each word is part of the name or the email. Case and accents do not matter.
          allowReserved: true
          allowEmptyValue: true
          schema: { type: string, maxLength: 255, pattern: '^[^\x00\uD800-\uDFFF]*$' }
        - name: email
          in: query
          description: A whole email. Case does not matter.
          allowReserved: true
          schema: { $ref: '#/components/schemas/Text' }
        - name: role
          in: query
          description: Only this role.
          schema: { $ref: '#/components/schemas/Role' }
        - name: status
          in: query
          description: Only this status.
          schema: { $ref: '#/components/schemas/Status' }
        - name: limit
          in: query
          description: The size of a page.
          schema: { type: integer, minimum: 1, maximum: 1000 }
        - name: after
          in: query
          description: The id of the previous page's last user.
          schema: { $ref: '#/components/schemas/Id' }
      responses:
        '200':
          description: In order of id. All of them, unless `limit` is given.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/ListedUser' } }

  /api/identity/users/{id}:
    get:
      operationId: getUser
      x-access: [ADMIN]
      tags: [Administration]
      summary: Read a user
      parameters:
        - $ref: '#/components/parameters/UserId'
      responses:
        '200':
          description: The user, as in the list.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ListedUser' }
        '404': { $ref: '#/components/responses/NotFound' }

  /api/identity/users/{id}/role:
    patch:
      operationId: changeRole
      x-access: bearer
      tags: [Administration]
      summary: Change a user's role
      description: >-
        Anyone may go from INVITED to PLAYER and from PLAYER to CAPTAIN. An ADMIN may set any role on anyone, which
        revokes that user's access tokens. The last active ADMIN cannot be demoted.
      parameters:
        - $ref: '#/components/parameters/UserId'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/RoleChange' }
      responses:
        '200': { $ref: '#/components/responses/User' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }
    put:
      operationId: replaceRole
      x-access: bearer
      tags: [Administration]
      summary: The same as PATCH
      parameters:
        - $ref: '#/components/parameters/UserId'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/RoleChange' }
      responses:
        '200': { $ref: '#/components/responses/User' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }

  /api/identity/users/{id}/status:
    patch:
      operationId: changeStatus
      x-access: [ADMIN]
      tags: [Administration]
      summary: Activate or inactivate a user
      description: >-
        Inactivation ends the user's sessions. It gets 409 for the last active ADMIN and for someone enrolled in an
        active tournament, and 503 when the teams service cannot say.
      parameters:
        - $ref: '#/components/parameters/UserId'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/StatusChange' }
      responses:
        '200': { $ref: '#/components/responses/User' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }

  /api/identity/users/{id}/sessions:
    get:
      operationId: listUserSessions
      x-access: [ADMIN]
      tags: [Administration]
      summary: List a user's sessions
      parameters:
        - $ref: '#/components/parameters/UserId'
      responses:
        '200':
          description: The most recently used comes first.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Session' } }
        '404': { $ref: '#/components/responses/NotFound' }
    delete:
      operationId: endUserSessions
      x-access: [ADMIN]
      tags: [Administration]
      summary: End all of a user's sessions
      parameters:
        - $ref: '#/components/parameters/UserId'
      responses:
        '204': { description: Every session has ended. }
        '404': { $ref: '#/components/responses/NotFound' }

  /api/identity/password/forgot:
    post:
      operationId: forgotPassword
      x-access: anyone
      tags: [Account]
      summary: Ask for a reset link by mail
      description: >-
        The answer is the same for any address.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/ResetRequest' }
      responses:
        '202': { description: A mail is on its way if the email has an account. }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/password/reset:
    post:
      operationId: resetPassword
      x-access: anyone
      tags: [Account]
      summary: Set a new password with the token of a reset link
      description: >-
        Every session and every other link ends, and nobody is signed in.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Reset' }
      responses:
        '204': { description: The password is set. }

  /api/identity/users/{id}/password-reset:
    post:
      operationId: makeResetLink
      x-access: [ADMIN]
      tags: [Administration]
      summary: Make a reset link to hand over
      parameters:
        - $ref: '#/components/parameters/UserId'
      responses:
        '201':
          description: It works once.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ResetLink' }
        '404': { $ref: '#/components/responses/NotFound' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/invitations:
    get:
      operationId: listInvitations
      x-access: [ADMIN, ORGANIZER]
      tags: [Invitations]
      summary: List the open invitations
      description: >-
        An ORGANIZER sees those of referees.
      parameters:
        - name: limit
          in: query
          description: The size of a page.
          schema: { type: integer, minimum: 1, maximum: 1000 }
        - name: before
          in: query
          description: The id of the previous page's last invitation.
          schema: { $ref: '#/components/schemas/Id' }
      responses:
        '200':
          description: The newest comes first. All of them, unless `limit` is given.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Invitation' } }
    post:
      operationId: invite
      x-access: [ADMIN, ORGANIZER]
      tags: [Invitations]
      summary: Invite someone, with a role
      description: >-
        An ORGANIZER may invite referees. A mail goes out if there is a mail server.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/NewInvitation' }
      responses:
        '201':
          description: With a link to hand over.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Invitation' }
        '409': { $ref: '#/components/responses/Conflict' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/invitations/accept:
    post:
      operationId: acceptInvitation
      x-access: anyone
      tags: [Invitations]
      summary: Make the invited account and its profile, and log in
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Acceptance' }
      responses:
        '201': { $ref: '#/components/responses/Grant' }
        '409': { $ref: '#/components/responses/Conflict' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/invitations/{id}:
    delete:
      operationId: withdrawInvitation
      x-access: [ADMIN, ORGANIZER]
      tags: [Invitations]
      summary: Withdraw an invitation
      parameters:
        - { name: id, in: path, required: true, schema: { $ref: '#/components/schemas/Id' } }
      responses:
        '204': { description: Its links no longer work. }
        '404': { $ref: '#/components/responses/NotFound' }

  /api/identity/factors/totp:
    post:
      operationId: beginTotp
      x-access: bearer
      tags: [Second factors]
      summary: Get a secret for an authenticator app
      description: >-
        It counts once a code has confirmed it.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/PasswordProof' }
      responses:
        '201':
          description: Show `uri` as a QR code.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/TotpOffer' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/factors/totp/confirm:
    post:
      operationId: confirmTotp
      x-access: bearer
      tags: [Second factors]
      summary: Turn the second factor on, and end the other sessions
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Confirmation' }
      responses:
        '200':
          description: Each code works once. They are never shown again.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/RecoveryCodes' }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/factors/totp/remove:
    post:
      operationId: removeTotp
      x-access: bearer
      tags: [Second factors]
      summary: Turn the second factor off
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/PasswordProof' }
      responses:
        '204': { description: The password alone logs in again. }
        '429': { $ref: '#/components/responses/Throttled' }

  /api/identity/users/{id}/factors:
    delete:
      operationId: clearFactors
      x-access: [ADMIN]
      tags: [Administration]
      summary: Clear a user's second factor, passkeys and outside account, and end their sessions
      parameters:
        - $ref: '#/components/parameters/UserId'
      responses:
        '204': { description: Only the password is left. }
        '404': { $ref: '#/components/responses/NotFound' }

  /api/identity/audit-logs:
    get:
      operationId: searchAuditLog
      x-access: [ADMIN]
      tags: [Administration]
      summary: Search the audit log
      parameters:
        - name: action
          in: query
          description: Only this kind of event.
          schema: { $ref: '#/components/schemas/AuditAction' }
        - name: email
          in: query
          description: Only what this person did. Case does not matter.
          allowReserved: true
          schema: { $ref: '#/components/schemas/Text' }
        - name: userId
          in: query
          description: Only what this person did, and what was done to them.
          schema: { $ref: '#/components/schemas/Id' }
        - name: from
          in: query
          description: The earliest time (RFC 3339) or day (YYYY-MM-DD, in the zone of the setting TZ), included.
          allowReserved: true
          schema: { type: string }
        - name: to
          in: query
          description: The latest time or day, included.
          allowReserved: true
          schema: { type: string }
        - name: limit
          in: query
          description: The size of a page.
          schema: { type: integer, minimum: 1, maximum: 500, default: 50 }
        - name: cursor
          in: query
          description: The previous page's `next`.
          schema: { type: string }
      responses:
        '200':
          description: The newest comes first.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/AuditPage' }

  /api/identity/diagnostics:
    get:
      operationId: diagnose
      x-access: [ADMIN]
      tags: [Administration]
      summary: What `techcup doctor` cannot see from outside
      responses:
        '200':
          description: As one replica sees it. It has just tried the users and teams services and the mail server.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Diagnostics' }

components:
  securitySchemes:
    bearer: { type: http, scheme: bearer, bearerFormat: JWT }

  parameters:
    UserId:
      name: id
      in: path
      required: true
      schema: { $ref: '#/components/schemas/Id' }

  headers:
    RetryAfter:
      description: Seconds to wait.
      schema: { type: integer, minimum: 1 }

  responses:
    Grant:
      description: A new access token, and a new refresh token in the cookie.
      headers:
        Set-Cookie:
          description: '`refresh_token`, HttpOnly. It is never in a body.'
          schema: { type: string }
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Grant' }
    Me:
      description: The caller, as the database has them now.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Me' }
    User:
      description: The user after the change.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/User' }
    BadRequest:
      description: The request is not valid. `fields` says where.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    Unauthorized:
      description: There are no valid credentials.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    Forbidden:
      description: The caller may not do this.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    NotFound:
      description: There is no such user, session or invitation.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    Conflict:
      description: The present state does not allow this.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    TooLarge:
      description: The body has more than 16 KB.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    NotJson:
      description: The body is not uncompressed JSON.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    Throttled:
      description: There were too many attempts.
      headers:
        Retry-After: { $ref: '#/components/headers/RetryAfter' }
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }
    Unavailable:
      description: The database or a sibling service is down, or too many passwords are waiting to be hashed.
      headers:
        Retry-After: { $ref: '#/components/headers/RetryAfter' }
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Error' }

  schemas:
    Diagnostics:
      type: object
      required: [address, forwardedFor, time, databaseAheadMs, origins, publicUrl, siblings, mail]
      properties:
        address: { type: string, description: "The caller's, as the throttles and the audit log take it." }
        forwardedFor: { type: array, items: { type: string }, description: X-Forwarded-For as it arrived. }
        time: { type: string, format: date-time }
        databaseAheadMs: { type: number }
        origins: { type: array, items: { type: string } }
        publicUrl: { type: string, nullable: true }
        siblings:
          type: array
          items:
            type: object
            required: [name, problem]
            properties:
              name: { type: string }
              problem: { type: string, nullable: true }
        mail:
          type: object
          nullable: true
          description: Null without a mail server.
          required: [problem, oldestAgeSeconds]
          properties:
            problem: { type: string, nullable: true }
            oldestAgeSeconds: { type: integer }

    Id: { type: integer, format: int64, minimum: 0, maximum: 9007199254740991 }
    Text: { type: string, minLength: 1, maxLength: 255, pattern: '^[^\x00\uD800-\uDFFF]*$' }
    OptionalText: { type: string, nullable: true, maxLength: 255, pattern: '^[^\x00\uD800-\uDFFF]*$' }
    OptionalInteger: { type: integer, nullable: true, minimum: 0, maximum: 9007199254740991 }
    Password: { type: string, format: password, minLength: 1 }
    NewPassword:
      type: string
      format: password
      minLength: 8
      pattern: '^[^\x00\uD800-\uDFFF]*$'
      description: From 8 characters to 72 bytes of UTF-8, without NUL.
    Role: { type: string }
    Status: { type: string, enum: [ACTIVE, INACTIVE] }
    AuditAction: { type: string }

    Credentials:
      type: object
      required: [email, password]
      properties:
        email: { $ref: '#/components/schemas/Text' }
        password: { $ref: '#/components/schemas/Password' }
        code:
          type: string
          nullable: true
          maxLength: 64
          description: From the authenticator app, or a recovery code. The six digits may instead follow the password.
      example: { email: ana@example.edu, password: a long password }

    Registration:
      type: object
      description: >-
        `fullName` or `name` is required too. These are also spellings of one field: `relationship` and
        `schoolRelation`, `program` and `academicProgram`, `documentType` and `identificationType`, `documentNumber` and
        `identificationNumber`. The users service requires the birth date, the document and the relationship (STUDENT,
        TEACHER, GRADUATE, STAFF or FAMILY). Unknown keys are ignored.
      required: [email, password]
      properties:
        email: { $ref: '#/components/schemas/Text' }
        password: { $ref: '#/components/schemas/NewPassword' }
        role: { type: string, nullable: true, enum: [INVITED, PLAYER, null], description: INVITED unless given. }
        <<: &profile
          birthDate: { type: string, nullable: true, format: date, description: In the past. }
          fullName: { $ref: '#/components/schemas/OptionalText' }
          name: { $ref: '#/components/schemas/OptionalText' }
          relationship: { $ref: '#/components/schemas/OptionalText' }
          schoolRelation: { $ref: '#/components/schemas/OptionalText' }
          program: { $ref: '#/components/schemas/OptionalText' }
          academicProgram: { $ref: '#/components/schemas/OptionalText' }
          documentType: { $ref: '#/components/schemas/OptionalText' }
          identificationType: { $ref: '#/components/schemas/OptionalText' }
          academicLevel: { $ref: '#/components/schemas/OptionalText' }
          professorType: { $ref: '#/components/schemas/OptionalText' }
          documentNumber: { $ref: '#/components/schemas/OptionalInteger' }
          identificationNumber: { $ref: '#/components/schemas/OptionalInteger' }
          semester: { $ref: '#/components/schemas/OptionalInteger' }
          phone: { $ref: '#/components/schemas/OptionalInteger' }
      example:
        email: ana@example.edu
        password: a long password
        fullName: Ana Gómez
        birthDate: '2003-04-05'
        relationship: STUDENT
        program: Systems Engineering
        semester: 6
        documentType: CC
        documentNumber: 1000123456

    PasswordChange:
      type: object
      required: [currentPassword, newPassword]
      properties:
        currentPassword: { $ref: '#/components/schemas/Password' }
        newPassword: { $ref: '#/components/schemas/NewPassword' }

    ResetRequest:
      type: object
      required: [email]
      properties:
        email: { $ref: '#/components/schemas/Text' }

    Reset:
      type: object
      required: [token, newPassword]
      properties:
        token: { type: string, description: From the link's query. }
        newPassword: { $ref: '#/components/schemas/NewPassword' }

    ResetLink:
      type: object
      additionalProperties: false
      required: [link, expiresAt]
      properties:
        link: { type: string }
        expiresAt: { type: string, format: date-time }

    NewInvitation:
      type: object
      required: [email, role]
      properties:
        email: { $ref: '#/components/schemas/Text' }
        role: { $ref: '#/components/schemas/Role' }

    Invitation:
      type: object
      additionalProperties: false
      required: [id, email, role, expiresAt]
      properties:
        id: { $ref: '#/components/schemas/Id' }
        email: { type: string }
        role: { $ref: '#/components/schemas/Role' }
        expiresAt: { type: string, format: date-time }
        link: { type: string, description: Only when it is made. }

    Acceptance:
      type: object
      required: [token, password]
      properties:
        token: { type: string, description: From the link's query. }
        password: { $ref: '#/components/schemas/NewPassword' }
        <<: *profile

    PasswordProof:
      type: object
      required: [password]
      properties:
        password: { $ref: '#/components/schemas/Password' }

    TotpOffer:
      type: object
      additionalProperties: false
      required: [secret, uri]
      properties:
        secret: { type: string, description: In base 32. }
        uri: { type: string }

    Confirmation:
      type: object
      required: [code]
      properties:
        code: { type: string, minLength: 1, maxLength: 64 }

    RecoveryCodes:
      type: object
      additionalProperties: false
      required: [recoveryCodes]
      properties:
        recoveryCodes: { type: array, items: { type: string } }

    RoleChange:
      type: object
      required: [role]
      properties:
        role: { $ref: '#/components/schemas/Role' }

    StatusChange:
      type: object
      required: [status]
      properties:
        status: { $ref: '#/components/schemas/Status' }

    Person:
      type: object
      additionalProperties: false
      required: [id, email, role, name]
      properties:
        id: { $ref: '#/components/schemas/Id' }
        email: { type: string }
        role: { $ref: '#/components/schemas/Role' }
        name: { type: string, description: 'The email, where no name is stored.' }

    Grant:
      type: object
      additionalProperties: false
      required: [accessToken, expiresIn, user]
      properties:
        accessToken: { type: string }
        expiresIn: { type: integer, description: Milliseconds., example: 900000 }
        user: { $ref: '#/components/schemas/Person' }

    Me:
      type: object
      additionalProperties: false
      required: [id, email, role, name, user]
      properties:
        id: { $ref: '#/components/schemas/Id' }
        email: { type: string }
        role: { $ref: '#/components/schemas/Role' }
        name: { type: string }
        user: { $ref: '#/components/schemas/Person' }

    User:
      type: object
      additionalProperties: false
      required: [id, email, name, role, status, active]
      properties: &user
        id: { $ref: '#/components/schemas/Id' }
        email: { type: string }
        name: { type: string }
        role: { $ref: '#/components/schemas/Role' }
        status: { $ref: '#/components/schemas/Status' }
        active: { type: boolean }

    ListedUser:
      type: object
      additionalProperties: false
      required: [id, email, name, role, status, active, emailVerified]
      properties:
        <<: *user
        emailVerified: { type: boolean }

    Session:
      type: object
      additionalProperties: false
      required: [id, createdAt, lastUsedAt, ipAddress, userAgent, current]
      properties:
        id: { type: string, format: uuid }
        createdAt: { type: string, format: date-time }
        lastUsedAt: { type: string, format: date-time, description: The last login or refresh. }
        ipAddress: { type: string, nullable: true }
        userAgent: { type: string, nullable: true }
        current: { type: boolean, description: Whether the bearer belongs to this session. }

    AuditEntry:
      type: object
      description: A row that the Java service wrote may lack anything but its id.
      additionalProperties: false
      required: [id, action, userEmail, details, ipAddress, timestamp, actorId, targetId]
      properties:
        id: { $ref: '#/components/schemas/Id' }
        action: { type: string, nullable: true }
        userEmail: { type: string, nullable: true, description: Who acted. }
        details: { type: string, nullable: true }
        ipAddress: { type: string, nullable: true }
        timestamp: { type: string, format: date-time, nullable: true }
        actorId: { type: integer, nullable: true, description: 'Null for a stranger, an operator and an old row.' }
        targetId: { type: integer, nullable: true, description: 'Who was acted on, where the row records it.' }

    AuditPage:
      type: object
      additionalProperties: false
      required: [items, next]
      properties:
        items: { type: array, items: { $ref: '#/components/schemas/AuditEntry' } }
        next: { type: string, nullable: true, description: Null on the last page. }

    Error:
      type: object
      additionalProperties: false
      required: [error, code, status]
      properties:
        error: { type: string, description: A sentence for people. }
        status: { type: integer }
        fields:
          type: object
          description: What is wrong with each field, on a validation error or a refused profile.
          additionalProperties: { type: string }
        code:
          type: string
          description: For programs. A code never changes its meaning, but new ones may be added.
