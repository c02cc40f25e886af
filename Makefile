# Every target sets itself up in .venv, and needs only Python 3.11 or later.
PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

demo: .venv/has-rulecomp
	mkdir -p out
	$(BIN)/rulecomp pathway data/formose/formose.yaml -o out/formose.html
	$(BIN)/rulecomp pathway data/formose/formose.yaml --to smarts 2>/dev/null
	@echo "Open out/formose.html to follow the atoms through the cycle."

test: .venv/has-tools
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: .venv/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/has-tools
	$(BIN)/python scripts/benchmark.py $(BENCH)

picture: .venv/has-rulecomp
	$(BIN)/rulecomp pathway data/formose/formose.yaml -o docs/formose.svg

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-rulecomp: pyproject.toml | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/has-tools: .venv/has-rulecomp
	$(INSTALL) ".[test,lint]"
	touch $@

clean:
	rm -rf .venv out

.PHONY: demo test lint bench picture clean
