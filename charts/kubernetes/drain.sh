# Envoy exits at once on SIGTERM, so this runs first. Its image has no curl.
admin_port=$1 drain_seconds=$2

admin() (
  exec 3<>"/dev/tcp/127.0.0.1/$admin_port"
  printf '%s %s HTTP/1.1\r\nHost: admin\r\nContent-Length: 0\r\nConnection: close\r\n\r\n' "$1" "$2" >&3
  cat <&3
)

# From now on each answer closes its connection, so the client's next one goes to another pod.
admin POST /healthcheck/fail
sleep "$drain_seconds"

# The pod's grace period bounds this wait.
while admin GET '/stats?filter=^http.gateway.downstream_rq_active' | grep -q 'rq_active: [1-9]'; do sleep 0.2; done
