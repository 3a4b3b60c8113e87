# Set the four variables that have no default in a file named .env. See docs/operations.md.
x-application: &application
  build: .
  restart: unless-stopped
  volumes: [home:/data]
  environment: &environment
    DATABASE_URL: postgres://ledger:${LEDGER_PASSWORD:?}@postgres/ledger
    REDIS_URL: redis://redis:6379/0
    SECRET_KEY: ${SECRET_KEY:?}
    ALLOWED_HOSTS: ${SITE_HOST:?},localhost
    ICAP_LEDGER_ADDRESS: https://${SITE_HOST:?}
    ICAP_LEDGER_PROXIES: "1"
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-icap-ledger@${SITE_HOST}}
    ICAP_LEDGER_ISSUER: ${ICAP_LEDGER_ISSUER:-Installed Capacity Compliance}
    ICAP_LEDGER_REQUIRE_TOTP: ${ICAP_LEDGER_REQUIRE_TOTP:-false}
    # Only the host's own proxy can reach the port, so gunicorn may believe X-Forwarded-Proto.
    FORWARDED_ALLOW_IPS: "*"
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  web:
    <<: *application
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://localhost:8000/ready/')"]
  worker:
    <<: *application
    command: celery --app config.celery worker --concurrency 2
  beat:
    <<: *application
    command: celery --app config.celery beat
  migrate:
    build: .
    command: sh -c "icap-ledger migrate && icap-ledger grant ledger"
    environment:
      <<: *environment
      DATABASE_URL: postgres://owner:${OWNER_PASSWORD:?}@postgres/ledger
    depends_on:
      postgres: {condition: service_healthy}
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment: {POSTGRES_DB: ledger, POSTGRES_USER: owner, POSTGRES_PASSWORD: "${OWNER_PASSWORD:?}"}
    volumes: [database:/var/lib/postgresql/data]
    configs: [{source: role, target: /docker-entrypoint-initdb.d/role.sql}]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username owner --dbname ledger
      interval: 3s
      retries: 20
  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""

configs:
  role:
    content: CREATE ROLE ledger LOGIN PASSWORD '${LEDGER_PASSWORD:?}';

volumes:
  database:
  home:
