Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              OTEL_EXPORTER_OTLP_ENDPOINT:
                name: OTEL_EXPORTER_OTLP_ENDPOINT
                value: http://collector.monitoring:4318
Deployment/ext-authz:
  spec:
    template:
      spec:
        containers:
          ext-authz:
            env:
              OTEL_EXPORTER_OTLP_ENDPOINT:
                name: OTEL_EXPORTER_OTLP_ENDPOINT
                value: http://collector.monitoring:4318
