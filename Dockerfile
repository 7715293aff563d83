FROM rust:1.100-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo install --locked --path . --root /out

# It holds no PostgreSQL of its own, so it needs DATABASE_URL.
FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --create-home --home-dir /var/lib/exdate exdate
COPY --from=build /out/bin/exdate /usr/local/bin/exdate
USER exdate
WORKDIR /var/lib/exdate
ENV EXDATE_LISTEN=0.0.0.0:8080 EXDATE_SIGNING_KEY=/var/lib/exdate/signing.key
EXPOSE 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["exdate"]
CMD ["serve"]
