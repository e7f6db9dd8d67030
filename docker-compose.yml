# PostgreSQL, the gateway and each service apart. See docs/running.md.
name: beadle

x-settings: &settings
  BEADLE_SERVICE_SECRET: ${BEADLE_SERVICE_SECRET:?set it to a long random text}
  BEADLE_SERVICE_URLS: >-
    accounts=http://accounts:4000, post=http://post:4000, thread=http://thread:4000,
    user=http://user:4000, inspection=http://inspection:4000, delivery=http://delivery:4000,
    records=http://records:4000
  BEADLE_ALLOW_PRIVATE_ADDRESSES: ${BEADLE_ALLOW_PRIVATE_ADDRESSES:-false}
  BEADLE_PUBLIC_URL: ${BEADLE_PUBLIC_URL:-}

x-database: &database
  DATABASE_URL: postgres://beadle:${POSTGRES_PASSWORD:?set it to random letters and digits}@postgres:5432/beadle

x-service: &service
  build: .
  restart: unless-stopped
  stop_grace_period: 1m
  environment:
    <<: [*settings, *database]
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: beadle
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to random letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=beadle]
      interval: 2s
      retries: 30

  gateway:
    build: .
    restart: unless-stopped
    stop_grace_period: 1m
    command: [serve, gateway]
    environment:
      <<: *settings
      BEADLE_PROXY_HOPS: ${BEADLE_PROXY_HOPS:-}
      BEADLE_REQUESTS_PER_MINUTE: ${BEADLE_REQUESTS_PER_MINUTE:-}
    ports:
      - 127.0.0.1:${PORT:-4000}:4000
    depends_on: [accounts, post, thread, user, inspection, delivery, records]

  accounts:
    <<: *service
    command: [serve, accounts]
    environment:
      <<: [*settings, *database]
      BEADLE_ADMIN_TOKEN: ${BEADLE_ADMIN_TOKEN:-}

  post:
    <<: *service
    command: [serve, post]

  thread:
    <<: *service
    command: [serve, thread]

  user:
    <<: *service
    command: [serve, user]

  inspection:
    <<: *service
    command: [serve, inspection]

  delivery:
    <<: *service
    command: [serve, delivery]

  records:
    <<: *service
    command: [serve, records]

volumes:
  postgres:
