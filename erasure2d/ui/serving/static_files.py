"""Streamlit's scripts and styles in gzip. It would send them as they are, at four times the size."""

import asyncio
import gzip
import re
from pathlib import Path, PurePosixPath

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

FRONTEND = Path(st.__file__).parent / "static"
# Pictures and fonts are compressed already.
_MEDIA_TYPES = {".js": "application/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Encoding": "gzip",
    "Vary": "Accept-Encoding",
    "Cache-Control": "public, immutable, max-age=31536000",  # a year: each file's name holds a digest of it
}
_REFUSAL = re.compile(r"q=0(\.0*)?")


def base_path() -> PurePosixPath:
    """Under which the page and all its files are served."""
    return PurePosixPath("/", st.get_option("server.baseUrlPath").strip("/"))


class CompressedStaticFiles:
    """Middleware. A file is compressed when it is first asked for, and kept. All else is left to Streamlit."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        base = base_path()
        files = [file for file in (FRONTEND / "static").rglob("*") if file.suffix in _MEDIA_TYPES]
        self._files = {str(base / file.relative_to(FRONTEND).as_posix()): file for file in files}
        self._compressed: dict[Path, bytes] = {}
        self._locks = {file: asyncio.Lock() for file in files}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = self._files.get(scope["path"]) if scope["type"] == "http" else None
        if file is None:
            await self._app(scope, receive, send)
        elif _wants_all_in_gzip(scope):
            async with self._locks[file]:  # a class asks all at once
                if file not in self._compressed:
                    self._compressed[file] = await asyncio.to_thread(_compress, file)
            response = Response(self._compressed[file], headers=_HEADERS, media_type=_MEDIA_TYPES[file.suffix])
            await response(scope, receive, send)
        else:
            await self._app(scope, receive, _adding_vary(send))


def _compress(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), compresslevel=6, mtime=0)


def _wants_all_in_gzip(scope: Scope) -> bool:
    """Accept-Encoding reads like "br, gzip;q=0.8, *;q=0", where a weight of 0 refuses and * is any other."""
    headers = Headers(scope=scope)
    is_accepted = {}
    for entry in ",".join(headers.getlist("Accept-Encoding")).lower().split(","):
        encoding, _, weight = entry.partition(";")
        is_accepted[encoding.strip()] = not _REFUSAL.fullmatch(weight.strip())
    takes_gzip = is_accepted.get("gzip", is_accepted.get("*", False))
    return takes_gzip and scope["method"] == "GET" and "Range" not in headers


def _adding_vary(send: Send) -> Send:
    """So that a shared cache does not hand the plain file to those who take gzip."""

    async def send_with_vary(message: Message) -> None:
        if message["type"] == "http.response.start":
            MutableHeaders(scope=message).add_vary_header("Accept-Encoding")
        await send(message)

    return send_with_vary
