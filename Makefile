PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo data test test-docker test-lowest check

demo: $(VENV)/.product
	@$(BIN)/reactons demo
	@echo "The command is $(BIN)/reactons; 'source $(BIN)/activate' puts it on your PATH."

data: $(VENV)/.product
	$(BIN)/python -m scripts.fetch_public_files

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

test-docker: $(VENV)/.dev
	$(BIN)/python -m pytest --docker tests/graph

# Every test, in an environment of its own, with the lowest version that is allowed of each dependency.
test-lowest:
	$(PYTHON) -m venv --clear $(VENV)-lowest
	$(PYTHON) scripts/lowest_versions.py > $(VENV)-lowest/pins.txt
	PIP_CONSTRAINT=$(VENV)-lowest/pins.txt $(MAKE) test VENV=$(VENV)-lowest

check: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check -e '.[dev]'
	@touch $@ $(VENV)/.product
