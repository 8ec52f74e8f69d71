# Web, worker, PostgreSQL and Redis. As it stands it serves http://127.0.0.1:8000 for a trial.
# For real use put the production settings of docs/operating.md in a file named .env beside this one.

x-homologa: &homologa
  build: .
  image: homologa
  init: true
  restart: unless-stopped
  volumes:
    - data:/data
  environment:
    DATABASE_URL: postgres://homologa:${POSTGRES_PASSWORD:-homologa}@postgres/homologa
    REDIS_URL: redis://redis:6379/0
    HOMOLOGA_PRODUCTION:
    HOMOLOGA_BASE_URL:
    HOMOLOGA_SECRET_KEY:
    HOMOLOGA_SEAL_PASSPHRASE:
    HOMOLOGA_TRUSTED_PROXIES:
    HOMOLOGA_WEB_PROCESSES:
    HOMOLOGA_TWO_FACTOR:
    HOMOLOGA_PAGES_PER_MINUTE:
    HOMOLOGA_QUOTA_GB:
    HOMOLOGA_MAIL_FROM:
    HOMOLOGA_SMTP_HOST:
    HOMOLOGA_SMTP_PORT:
    HOMOLOGA_SMTP_SECURITY:
    HOMOLOGA_SMTP_USER:
    HOMOLOGA_SMTP_PASSWORD:
    HOMOLOGA_S3_BUCKET:
    HOMOLOGA_S3_PREFIX:
    HOMOLOGA_S3_ENDPOINT_URL:
    HOMOLOGA_S3_REGION:
    HOMOLOGA_S3_ACCESS_KEY:
    HOMOLOGA_S3_SECRET_KEY:
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  web:
    <<: *homologa
    command: ["serve", "--host", "0.0.0.0"]
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *homologa
    command: ["worker"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: homologa
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-homologa}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "homologa"]
      interval: 5s

  # Jobs are rows in PostgreSQL, so Redis has nothing to keep.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  data:
  postgres:
