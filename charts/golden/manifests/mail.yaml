Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              PUBLIC_URL:
                name: PUBLIC_URL
                value: https://example.edu
              MAIL_FROM:
                name: MAIL_FROM
                value: cup@example.edu
