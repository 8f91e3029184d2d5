PYTHON ?= python3
NEW_ENOUGH = import sys; sys.version_info >= (3, 11) or sys.exit("erasure2d needs Python 3.11 or later, and this is " + sys.version.split()[0] + ". Name another: make PYTHON=python3.11")
INSTALL = .venv/bin/pip install --quiet --prefer-binary
PYTEST = .venv/bin/pytest --numprocesses auto --dist loadfile

.PHONY: run test test-quick venv
.NOTPARALLEL:

run: venv .venv/.installed
	.venv/bin/streamlit run streamlit_app.py

test: venv .venv/.installed-test
	$(PYTEST)

# All but the tests in a browser.
test-quick: venv .venv/.installed-test
	$(PYTEST) --ignore tests/erasure2d/ui/browser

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
