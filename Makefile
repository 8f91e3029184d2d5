PYTHON ?= python3

.PHONY: run test test-quick

run: .venv/.installed
	.venv/bin/streamlit run streamlit_app.py

test: .venv/.installed-test
	.venv/bin/pytest --numprocesses auto --dist loadfile

# All but the tests in a browser.
test-quick: .venv/.installed-test
	.venv/bin/pytest --numprocesses auto --dist loadfile --ignore tests/erasure2d/ui/browser

.venv/bin/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | .venv/bin/python
	.venv/bin/pip install --quiet -e .
	touch $@

.venv/.installed-test: pyproject.toml | .venv/bin/python
	.venv/bin/pip install --quiet -e ".[test]"
	touch $@ .venv/.installed
