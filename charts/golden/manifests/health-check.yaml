Service/gateway:
  metadata:
    annotations:
      cloud.google.com/backend-config: '{"default": "ours"}'
