"""A sentence for a browser that is too old. It may not start Streamlit at all, so the sentence comes with the HTML."""

from pathlib import Path

from starlette.responses import HTMLResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from .static_files import FRONTEND, base_path

_STREAMLITS_PAGE = FRONTEND / "index.html"
_CHECK = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


class TellOldBrowsers:
    """Middleware. It serves Streamlit's HTML with our check at its end."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._path = str(base_path()).rstrip("/") + "/"
        self._page = _STREAMLITS_PAGE.read_text(encoding="utf-8").replace(
            "</body>", f"<script>{_CHECK}</script></body>"
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (scope["method"], scope["path"]) == ("GET", self._path):
            await HTMLResponse(self._page, headers={"Cache-Control": "no-cache"})(scope, receive, send)
        else:
            await self._app(scope, receive, send)
