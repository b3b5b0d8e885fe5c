Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              PUBLIC_URL:
                name: PUBLIC_URL
                value: https://api.example.edu
Ingress/gateway:
  spec:
    rules:
      '0':
        host: api.example.edu
    ingressClassName: traefik
    tls:
      - hosts:
          - api.example.edu
        secretName: tls
