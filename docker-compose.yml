# exdate's server, and a PostgreSQL for it. Name `postgres` after `up` to start only that.
#
#   cp .env.example .env    # and set its two passwords
#   docker compose up --detach --wait
services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: exdate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_DB: exdate
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    command: >-
      postgres -c shared_buffers=256MB -c wal_buffers=64MB -c wal_writer_delay=20ms
      -c max_wal_size=4GB -c work_mem=64MB
    shm_size: 256mb
    ports:
      - 127.0.0.1:${POSTGRES_PORT:-5432}:5432
    volumes:
      - ledger:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's set-up server already answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=exdate, --dbname=exdate]
      interval: 2s
      timeout: 3s
      retries: 30

  # The owner is a superuser, so only these two jobs get its password. Each ends before the server starts.
  migrate:
    build: .
    command: [status]
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      DATABASE_URL: postgres://exdate@postgres:5432/exdate
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}

  roles:
    image: postgres:17
    entrypoint: [sh, /deploy/compose-roles]
    depends_on:
      migrate:
        condition: service_completed_successfully
    environment:
      PGHOST: postgres
      PGUSER: exdate
      PGDATABASE: exdate
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      WRITER_PASSWORD: &writer-password ${WRITER_PASSWORD:?set it in .env}
    volumes:
      - ./deploy:/deploy:ro

  exdate:
    build: .
    restart: unless-stopped
    depends_on:
      roles:
        condition: service_completed_successfully
    environment:
      # A password in the URL would have to be percent-encoded.
      DATABASE_URL: postgres://exdate_writer@postgres:5432/exdate
      PGPASSWORD: *writer-password
      EXDATE_LOG_FORMAT: ${EXDATE_LOG_FORMAT:-text}
      # Passed on only if they are set.
      EXDATE_PUBLIC_URL:
      EXDATE_OIDC_ISSUER:
      EXDATE_OIDC_CLIENT_ID:
      EXDATE_OIDC_CLIENT_SECRET:
    # Running writes finish before it stops.
    stop_grace_period: 2m
    ports:
      - 127.0.0.1:${EXDATE_PORT:-8080}:8080
    volumes:
      - signing-key:/var/lib/exdate

volumes:
  ledger:
  signing-key:
