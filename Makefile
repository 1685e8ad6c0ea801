# Needs Python 3.11 or later, and Rust. Everything else is installed into .venv.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export VIRTUAL_ENV := $(CURDIR)/.venv
export PATH := $(BIN):$(PATH)

.PHONY: install demo test lint wheel bench

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet "pip>=25.1" "maturin>=1.9,<2"
	touch $@

.venv/group-%: .venv/ready
	$(BIN)/pip install --quiet --no-compile --group $*
	touch $@

install: .venv/ready
	@echo "Compiling the Rust core; the first time takes a few minutes."
	$(BIN)/pip install --quiet --no-build-isolation --editable .

demo: install
	$(BIN)/python examples/demo.py

lint: .venv/group-dev
	cargo fmt --check
	cargo clippy --locked --quiet --all-targets --features python -- -D warnings
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	PYTHONPATH=pysrc $(BIN)/lint-imports --no-cache

# The tests run on the wheel that users get. `make install` brings back the editable install.
test: .venv/group-dev wheel
	$(BIN)/pip install --quiet --no-compile dist/*.whl
	$(BIN)/pip install --quiet --no-deps --force-reinstall dist/*.whl
	$(MAKE) lint
	sh tests/wheel.sh dist/*.whl
	cargo test --locked --quiet --test core
	$(BIN)/pytest --quiet --numprocesses auto --dist loadfile

# The wheel is built from the sdist, which shows that the sdist is whole.
wheel: .venv/ready
	rm -rf dist
	$(BIN)/maturin build --release --locked --quiet --sdist --out dist --target-dir $(CURDIR)/target

bench: .venv/group-bench install
	$(BIN)/python benches/peers.py --jobs 2
