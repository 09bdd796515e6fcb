PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := install --quiet --disable-pip-version-check --constraint constraints.txt --editable
INSTALL := $(BIN)/pip $(PIP_INSTALL)
FUZZ := build/fuzz
FUZZ_SECONDS ?= 60
FUZZ_TARGETS ?=

# Tests and benchmarks start many processes. Without bytecode, each would compile the robot again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo serve test lint bench torture fuzz docs mails check-wheel

demo: .venv/.robot
	$(BIN)/ari-robot demo

serve: .venv/.robot
	exec $(BIN)/ari-robot serve

test: .venv/.tools
	$(BIN)/pytest --numprocesses 3 --dist worksteal --quiet

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tools
	@status=0; for name in crosscheck awards service floods site; do $(BIN)/python -m tests.bench.$$name || status=1; done; exit $$status

check-wheel: .venv/.tools
	$(BIN)/python -m tests.tools.check_wheel

docs: .venv/.tools
	$(BIN)/python -m tests.tools.reference_docs

mails: .venv/.tools
	$(BIN)/python -m tests.mails.golden

torture: .venv/.tools
	$(BIN)/python -m tests.bench.torture

fuzz: $(FUZZ)/venv/.tools
	nice $(FUZZ)/venv/bin/python -m tests.fuzz $(FUZZ) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

# atheris has wheels for few systems, so it stays out of .venv.
$(FUZZ)/venv/.tools: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip $(PIP_INSTALL) '.[fuzz]'
	@touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.robot: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/.tools: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[dev]'
	@touch $@ .venv/.robot
