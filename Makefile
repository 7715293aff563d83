.PHONY: demo test docs simulate fuzz bench lint client provider axe postgres pgbouncer openssl python3 chromium npm

# The debug build compiles far sooner, the tests share it, and the demo is small.
demo: postgres
	cargo run --locked -- demo

test: postgres pgbouncer openssl chromium client provider axe
	cargo test --locked

# Writes docs/reference/ from the source.
docs:
	EXDATE_WRITE_DOCS=1 cargo test --locked --lib checks::reference

SECONDS ?= 60
SEED ?= $(shell date +%s)000

# Unless SEED is given, each run plays histories that no earlier one did.
simulate:
	EXDATE_SIM_SEED=$(SEED) EXDATE_SIM_SECONDS=$(SECONDS) cargo test --locked --lib every_history -- --nocapture

fuzz:
	EXDATE_FUZZ_SEED=$(SEED) EXDATE_FUZZ_SECONDS=$(SECONDS) cargo test --locked --lib no_damage_to_a_file -- --nocapture

lint:
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings

# The generator with which a test makes a Python client, and the OpenID Connect provider that the browser signs in at.
client provider: %: target/%/installed

target/%/installed: tests/%/requirements.txt | python3
	python3 -m venv --clear target/$*
	target/$*/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# The accessibility checker that a test runs on every page.
AXE := 4.14.1
axe: target/axe/$(AXE)

target/axe/$(AXE): | npm
	npm install --prefix target/axe --silent --no-save --no-package-lock --ignore-scripts --no-audit --no-fund axe-core@$(AXE)
	touch $@

postgres pgbouncer openssl python3 chromium npm:
	@scripts/ensure $@

SIZE ?= 1000000
ROUNDS ?= 3

bench: postgres python3
	cargo build --locked --release
	cargo build --locked --release --manifest-path bench/peer/Cargo.toml --target-dir target/peer
	python3 bench/run.py --size $(SIZE) --rounds $(ROUNDS)
