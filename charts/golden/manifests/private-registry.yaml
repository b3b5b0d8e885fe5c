StatefulSet/identity-postgres:
  spec:
    template:
      spec:
        imagePullSecrets:
          - name: registry-login
Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            image: registry.example.edu/techcup:2
        imagePullSecrets:
          - name: registry-login
Deployment/ext-authz:
  spec:
    template:
      spec:
        containers:
          ext-authz:
            image: registry.example.edu/techcup:2
        imagePullSecrets:
          - name: registry-login
Deployment/gateway:
  spec:
    template:
      spec:
        imagePullSecrets:
          - name: registry-login
