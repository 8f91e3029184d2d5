"""Our options for Streamlit, whoever starts the page.

Streamlit reads .streamlit/config.toml only from beside the script that was started, or from the current folder. In
another site it would miss ours, and send usage statistics.
Unlike internals.py, this must not fail softly: if Streamlit's private names change, the page does not start.
"""

import tomllib
from collections.abc import Iterator
from typing import Any

from streamlit import config

from erasure2d.resources import PAGE_OPTIONS


def keep_ours() -> None:
    """Now, and whenever Streamlit reads its options anew. Only flags and environment variables overrule ours."""
    ours = dict(_flattened(tomllib.loads(PAGE_OPTIONS.read_text(encoding="utf-8"))))

    def set_ours() -> None:
        for name, value in ours.items():
            if config.get_where_defined(name) not in (config._DEFINED_BY_FLAG, config._DEFINED_BY_ENV_VAR):
                config.set_option(name, value, str(PAGE_OPTIONS))

    set_ours()
    config.on_config_parsed(set_ours, force_connect=True)


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
