Ingress/gateway:
  metadata:
    annotations:
      nginx.ingress.kubernetes.io/proxy-read-timeout: '3600'
      nginx.ingress.kubernetes.io/proxy-send-timeout: '3600'
      nginx.org/proxy-read-timeout: 2h
      nginx.org/websocket-services: gateway
      projectcontour.io/response-timeout: infinity
      projectcontour.io/websocket-routes: /
