# Takes OTLP and a Rails log file through the processors of severity.yaml, which `otel-severity collector` writes.
receivers:
  otlp:
    protocols:
      http:
        endpoint: localhost:4318
  file_log:
    include: [rails.log]
    start_at: beginning
    resource:
      service.name: rails
    multiline:
      line_start_pattern: '^[A-Z], \['
    operators:
      # The header's parts become attributes, among which the policy finds `level` and `logger`.
      - type: regex_parser
        regex: '(?s)^[A-Z], \[(?P<time>\S+) #\d+\] +(?P<level>\w+) -- (?P<logger>\S*): (?P<message>.*)'
        timestamp:
          parse_from: attributes.time
          layout: "%Y-%m-%dT%H:%M:%S.%f"
      - type: move
        from: attributes.message
        to: body

exporters:
  file:
    path: arrived.jsonl

service:
  pipelines:
    logs:
      receivers: [otlp, file_log]
      processors: [transform/severity, filter/severity]
      exporters: [file]
