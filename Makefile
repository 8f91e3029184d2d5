PYTHON ?= python3
NEW_ENOUGH = import sys; sys.version_info >= (3, 11) or sys.exit("erasure2d needs Python 3.11 or later, and this is " + sys.version.split()[0] + ". Name another: make PYTHON=python3.11")
TESTED_VERSIONS = import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["tool"]["uv"]["constraint-dependencies"], sep="\n")
INSTALL = .venv/bin/pip install --quiet --prefer-binary --constraint .venv/constraints.txt
PYTEST = .venv/bin/pytest

.PHONY: run test test-quick test-slow test-all venv
.NOTPARALLEL:
.DELETE_ON_ERROR:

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

# The list that uv reads, in the form that pip reads.
.venv/constraints.txt: pyproject.toml
	.venv/bin/python -c '$(TESTED_VERSIONS)' > $@

.venv/.installed: .venv/constraints.txt
	$(INSTALL) -e .
	touch $@

.venv/.installed-test: .venv/constraints.txt
	$(INSTALL) -e ".[test]"
	touch $@ .venv/.installed
