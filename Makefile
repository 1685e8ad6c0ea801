# Needs Python 3.11 or later, and Rust. Everything else is installed into .venv.
PYTHON ?= python3
# The extra `roads` is tested on Python 3.12, if there is one. `.ci/run` insists on it.
PYTHON_312 ?= $(shell PYENV_VERSION=3.12 python3.12 -c "import sys; print(sys.executable)" 2>/dev/null)
BIN := $(CURDIR)/.venv/bin
export VIRTUAL_ENV := $(CURDIR)/.venv
export PATH := $(BIN):$(PATH)
# Zig links against an old glibc, so that the wheel runs on any Linux since 2014.
PORTABLE := --zig --compatibility manylinux2014
BUILD := $(BIN)/maturin build --release --locked --quiet
INSTALL := $(BIN)/pip install --quiet --no-deps --force-reinstall
PYTEST := $(BIN)/pytest --quiet --numprocesses auto --dist worksteal
# `rustup target add` installs them.
TARGETS ?= aarch64-unknown-linux-gnu aarch64-apple-darwin
# Cargo would try to share make's jobs. So no flag reaches the makes below, not even --dry-run.
unexport MAKEFLAGS
# The tests start many processes, and each would compile every library anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo lint lint-rust lint-python test test-rust test-release test-roads test-wheel
.PHONY: quick-wheel wheel wheels bench

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet "pip>=25.1" "maturin>=1.9,<2"
	touch $@

# Python compiles the few modules that are used when they are first imported.
.venv/group-%: .venv/ready
	$(BIN)/pip install --quiet --no-compile --group $*
	touch $@

# The package's own dependencies, so that they can be installed while its core compiles.
.venv/dependencies: .venv/group-dev
	$(BIN)/python -c "import tomllib; project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
	    print(*project['dependencies'], sep='\n')" >$@.txt
	$(BIN)/pip install --quiet --no-compile --requirement $@.txt
	touch $@

install: .venv/ready
	@echo "Compiling the Rust core; the first time takes a few minutes."
	$(BIN)/pip install --quiet --no-build-isolation --editable .

demo: install
	$(BIN)/python examples/demo.py

lint: lint-rust lint-python

lint-rust:
	cargo fmt --check
	cargo clippy --locked --quiet --all-targets --features python -- -D warnings

lint-python: .venv/dependencies
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	PYTHONPATH=pysrc $(BIN)/lint-imports --no-cache

test-rust: lint-rust
	cargo test --locked --quiet --test core

# Every check, and all but the slow tests, on a wheel that is quick to compile.
# Afterwards, `make install` brings back the editable install.
test: .venv/ready
	$(MAKE) --jobs=3 quick-wheel test-rust lint-python
	$(INSTALL) target/quick/wheel/*.whl
	$(PYTEST) -m "not slow"

# Every Python test, on the wheel that users get.
test-release: .venv/dependencies wheel
	$(INSTALL) dist/*.whl
	$(MAKE) --jobs=2 test-roads test-wheel
	$(PYTEST) --ignore tests/maps/test_roads.py

test-roads:
ifeq ($(PYTHON_312),)
	$(BIN)/pytest --quiet tests/maps/test_roads.py
else
	$(PYTHON_312) -m venv --clear .venv/roads
	.venv/roads/bin/pip install --quiet --no-compile "$$(echo dist/*.whl)[roads]" pytest hypothesis
	.venv/roads/bin/pytest --quiet tests/maps/test_roads.py
endif

test-wheel:
	sh tests/wheel.sh dist/*.whl

quick-wheel: .venv/ready
	rm -rf target/quick/wheel
	$(BIN)/maturin build --profile quick --locked --quiet --auditwheel skip --out target/quick/wheel

# The wheel is built from the sdist, which shows that the sdist is whole. Neither may hold data/.
wheel: .venv/group-wheel
	rm -f dist/*.whl dist/*.tar.gz
	$(BUILD) --sdist --out dist --target-dir $(CURDIR)/target $(if $(filter Linux,$(shell uname)),$(PORTABLE))
	! tar -tzf dist/*.tar.gz | grep '^[^/]*/data/'

# For other machines than this.
wheels: $(TARGETS:%=wheel-for-%)

wheel-for-%: .venv/group-wheel
	$(BUILD) --target $* --out dist/$* --target-dir target/cross $(if $(findstring linux,$*),$(PORTABLE),--zig)

# Lists the benchmarks, or runs those of NAMES="peers.short speed".
bench: .venv/group-bench install
	$(BIN)/python -m benches $(NAMES)
