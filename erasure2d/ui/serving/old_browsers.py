"""A sentence for a browser that is too old. It may not start Streamlit at all, so the sentence comes with the HTML."""

from pathlib import Path

from starlette.responses import HTMLResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from . import internals

_CHECK = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def tell_old_browsers(app: ASGIApp, path: str) -> ASGIApp:
    """This middleware serves Streamlit's HTML at `path`, with our check at its end."""
    page = (internals.front_page() or "").replace("</body>", f"<script>{_CHECK}</script></body>")

    async def app_with_check(scope: Scope, receive: Receive, send: Send) -> None:
        is_front_page = page and (scope.get("method"), scope.get("path")) == ("GET", path)
        answer = HTMLResponse(page, headers={"Cache-Control": "no-cache"}) if is_front_page else app
        await answer(scope, receive, send)

    return app_with_check
