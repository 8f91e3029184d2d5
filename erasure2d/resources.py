"""Where the page's files are: at the top of a checkout, or copied into an installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent

PAGE_SCRIPT = ROOT / "streamlit_app.py"
PAGE_OPTIONS = ROOT / ".streamlit" / "config.toml"
WHY_2D = ROOT / "docs" / "why-2d.md"
TEST_CHART = ROOT / "assets" / "test_chart.png"
