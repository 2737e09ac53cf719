# Put FAIRWEEK_URL and POSTGRES_PASSWORD in a file named .env beside this one: see docs/operating.md.
name: fairweek

x-fairweek: &fairweek
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  volumes:
    - data:/data
  # Every setting in .env is passed on. Those below with ${…} may also come from the shell; the others are fixed.
  env_file:
    - {path: .env, required: false}
  environment:
    FAIRWEEK_URL: ${FAIRWEEK_URL:?set FAIRWEEK_URL to the address that people will open}
    FAIRWEEK_DATA: /data
    # Only the host's own reverse proxy can reach the published port.
    FAIRWEEK_PROXY: ${FAIRWEEK_PROXY:-*}
    FAIRWEEK_ADMIN_EMAIL: ${FAIRWEEK_ADMIN_EMAIL:-}
    FAIRWEEK_LANGUAGE: ${FAIRWEEK_LANGUAGE:-en}
    FAIRWEEK_TIME_ZONE: ${FAIRWEEK_TIME_ZONE:-UTC}
    DATABASE_URL: postgres://fairweek@postgres:5432/fairweek
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a long random text}
    REDIS_URL: redis://redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-}
    OIDC_ISSUER: ${OIDC_ISSUER:-}
    OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:-}
    OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
    OIDC_CREATE_ACCOUNTS: ${OIDC_CREATE_ACCOUNTS:-false}

services:
  web:
    <<: *fairweek
    command: [fairweek, start, --host, 0.0.0.0, --port, "8000", --no-worker]
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      # The workers wait for this check, so it cannot wait for them.
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/?only=database')"]
      interval: 10s
      start_period: 2m

  worker:
    <<: *fairweek
    command: [fairweek, manage, run_worker]
    depends_on:
      web: {condition: service_healthy}  # it has migrated the database by then
    healthcheck:
      test: [CMD, python, -m, timetable_site, manage, check_worker]
      interval: 1m
      start_period: 3m

  postgres:
    image: postgres:15-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: fairweek
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a long random text}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fairweek]
      interval: 5s

  redis:
    # The database knows what is queued, so Redis needs to keep nothing.
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
