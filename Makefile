# Each target sets up what it needs. Pass options with ARGS, as in `make demo ARGS="--port 8080"`.
BIN := .venv/bin
PYTEST := -u REDIS_URL -u PYTHONDONTWRITEBYTECODE $(BIN)/pytest -q -n auto --dist loadfile --no-loadscope-reorder

.PHONY: help demo serve test test-postgresql lint catalogue pins set-up set-up-dev

help:
	@echo "make demo             run a sample factory"
	@echo "make serve            run your own installation"
	@echo "make test             run the tests on SQLite"
	@echo "make test-postgresql  run those that use the database on a temporary PostgreSQL server"
	@echo "make lint             check style, types, layers and migrations"
	@echo "make catalogue        update the Chinese catalogue, and list what it lacks"
	@echo "make pins             pin the newest dependencies that pyproject.toml allows"

demo serve: set-up
	@exec $(BIN)/qms $@ $(ARGS)

test: set-up-dev
	env -u DATABASE_URL $(PYTEST) $(ARGS)

test-postgresql: set-up-dev
	bash deploy/set-up.sh postgresql
	bash .ci/with-postgresql env $(PYTEST) -m database --migrations $(ARGS)

lint: set-up-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

catalogue: set-up-dev
	@$(BIN)/python deploy/catalogue.py $(ARGS)

pins:
	bash deploy/pin.sh

set-up:
	@bash deploy/set-up.sh run

set-up-dev:
	@bash deploy/set-up.sh dev
