# docker compose up [--scale worker=N]. docs/operating.md has the settings.

x-tightspec: &tightspec
  build:
    context: .
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  # Longer than --drain, so that running jobs are handed back and not lost to a kill.
  stop_grace_period: 15s
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    redis:
      condition: service_healthy
  healthcheck:
    test: [CMD, node, health.mjs]
    interval: 5s
    timeout: 5s
    start_period: 30s

services:
  api:
    <<: *tightspec
    command: [serve]
    ports: ["127.0.0.1:${TIGHTSPEC_PORT:-8080}:8080"]
    environment:
      TIGHTSPEC_REDIS: redis://redis:6379
      TIGHTSPEC_TOKEN: ${TIGHTSPEC_TOKEN:-}
      TIGHTSPEC_ALLOW_HOST: ${TIGHTSPEC_ALLOW_HOST:-api}

  worker:
    <<: *tightspec
    command: [worker]
    environment:
      TIGHTSPEC_REDIS: redis://redis:6379
      TIGHTSPEC_CONCURRENCY: ${TIGHTSPEC_CONCURRENCY:-1}

  redis:
    image: redis:7-alpine
    command:
      [redis-server, --appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes: ["jobs:/data"]
    healthcheck:
      # redis-cli exits with 0 even when Redis answers that it is still loading.
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 2s
      timeout: 2s
      retries: 30

volumes:
  jobs:
