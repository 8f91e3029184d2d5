PYTHON ?= python3
NEW_ENOUGH = import sys; sys.version_info >= (3, 11) or sys.exit("erasure2d needs Python 3.11 or later, and this is " + sys.version.split()[0] + ". Name another: make PYTHON=python3.11")
INSTALL = .venv/bin/pip install --quiet --prefer-binary
PYTEST = .venv/bin/pytest

.PHONY: run test test-quick test-slow test-all venv
.NOTPARALLEL:

run: venv .venv/.installed
	.venv/bin/erasure2d app

# All but the tests marked slow. The options are in pyproject.toml.
test: venv .venv/.installed-test
	$(PYTEST)

# Nor those in a browser, nor those marked medium.
test-quick: venv .venv/.installed-test
	$(PYTEST) -m "not slow and not medium" --ignore tests/erasure2d/ui/browser

# What `make test` leaves out.
test-slow: venv .venv/.installed-test
	$(PYTEST) -m slow

test-all: venv .venv/.installed-test
	$(PYTEST) -m ""

# A .venv that is half made, moved or too old is made anew.
venv:
	@{ .venv/bin/python -c '$(NEW_ENOUGH)' && .venv/bin/pip --version; } >/dev/null 2>&1 || \
		{ $(PYTHON) -c '$(NEW_ENOUGH)' && $(PYTHON) -m venv --clear .venv; }

.venv/.installed: pyproject.toml
	$(INSTALL) -e .
	touch $@

.venv/.installed-test: pyproject.toml
	$(INSTALL) -e ".[test]"
	touch $@ .venv/.installed
