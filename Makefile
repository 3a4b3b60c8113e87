PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: install demo test check bench soak pins docs

install: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps -e .
	touch $@

demo: install
	@exec $(BIN)/icap-ledger demo --port $(PORT)

test: install
	$(BIN)/pytest -q -n 2

check: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python -u -m benchmark $(PARTS)

soak: install
	$(BIN)/python -u -m tests.faults --rounds 200

docs: install
	$(BIN)/python -m tests.docs.generate

# Rewrites requirements.txt from a fresh install of what pyproject.toml asks for.
pins:
	folder=$$(mktemp -d) && $(PYTHON) -m venv $$folder && $$folder/bin/pip install --quiet -e '.[dev]' \
		&& $$folder/bin/pip freeze --exclude-editable > requirements.txt && rm -r $$folder
