Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              JWT_ALGORITHM:
                name: JWT_ALGORITHM
                value: RS256
Deployment/ext-authz:
  spec:
    template:
      spec:
        containers:
          ext-authz:
            env:
              JWT_SECRET: REMOVED
              JWT_EXTRA_SECRETS: REMOVED
              FEED_CREDENTIAL:
                name: FEED_CREDENTIAL
                valueFrom:
                  secretKeyRef:
                    key: FEED_CREDENTIAL
                    name: techcup-jwt
                    optional: true
