Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              TEAMS_SERVICE_URL:
                value: https://teams.example.edu
              NODE_EXTRA_CA_CERTS:
                name: NODE_EXTRA_CA_CERTS
                value: /etc/techcup/sibling-ca/ca.pem
            volumeMounts:
              - mountPath: /etc/techcup/sibling-ca
                name: identity-ca
                readOnly: true
        volumes:
          - configMap:
              name: identity-ca-HASH
            name: identity-ca
Deployment/gateway:
  spec:
    template:
      spec:
        containers:
          gateway:
            volumeMounts:
              gateway-ca-0:
                mountPath: /etc/envoy-ca/teams
                name: gateway-ca-0
                readOnly: true
        volumes:
          gateway-ca-0:
            configMap:
              name: gateway-ca-0-HASH
            name: gateway-ca-0
