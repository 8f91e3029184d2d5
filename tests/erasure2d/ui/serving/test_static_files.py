"""The middleware, in front of Starlette's own server of files."""

import asyncio
import gzip
from pathlib import Path

import pytest
import streamlit
from starlette.datastructures import Headers
from starlette.staticfiles import StaticFiles

from erasure2d.ui.serving.static_files import CompressedStaticFiles

from .own_loop import run_in_own_loop

FRONTEND = Path(streamlit.__file__).parent / "static"


def first(pattern):
    file = min((FRONTEND / "static").rglob(pattern))
    return f"/{file.relative_to(FRONTEND).as_posix()}", file.read_bytes()


async def ask(app, path, method="GET", **headers):
    raw = [(name.replace("_", "-").encode(), value.encode()) for name, value in headers.items()]
    messages = []

    async def send(message):
        messages.append(message)

    await app({"type": "http", "method": method, "path": path, "headers": raw}, asyncio.Event().wait, send)
    return Headers(raw=messages[0]["headers"]), b"".join(message["body"] for message in messages[1:])


@pytest.fixture
def app():
    return CompressedStaticFiles(StaticFiles(directory=FRONTEND))


@pytest.mark.parametrize("accepted", ["gzip", "gzip, deflate, br", "br;q=1, GZIP ; q=0.001", "*", "*;q=0, gzip"])
@pytest.mark.parametrize(("pattern", "media_type"), [("index*.js", "javascript"), ("index*.css", "text/css")])
def test_scripts_and_styles_come_in_gzip(app, pattern, media_type, accepted):
    path, content = first(pattern)
    headers, body = run_in_own_loop(ask(app, path, accept_encoding=accepted))
    assert gzip.decompress(body) == content
    assert (headers["Content-Encoding"], headers["Vary"]) == ("gzip", "Accept-Encoding")
    assert int(headers["Content-Length"]) == len(body)
    assert media_type in headers["Content-Type"]
    assert "immutable" in headers["Cache-Control"]


@pytest.mark.parametrize("accepted", [None, "", "identity", "br", "gzip;q=0", "*, gzip; q=0.000", "*;q=0", "notgzip"])
def test_who_does_not_take_gzip_gets_the_plain_file(app, accepted):
    path, content = first("index*.css")
    headers, body = run_in_own_loop(ask(app, path, **({} if accepted is None else {"accept_encoding": accepted})))
    assert body == content
    assert (headers.get("Content-Encoding"), headers["Vary"]) == (None, "Accept-Encoding")


def test_a_range_and_a_head_are_of_the_plain_file(app):
    path, content = first("index*.css")
    assert run_in_own_loop(ask(app, path, accept_encoding="gzip", range="bytes=5-9"))[1] == content[5:10]
    headers, body = run_in_own_loop(ask(app, path, "HEAD", accept_encoding="gzip"))
    assert (int(headers["Content-Length"]), body) == (len(content), b"")


@pytest.mark.parametrize("pattern", ["*.woff2", "*.png"])
def test_fonts_and_pictures_stay_as_they_are(app, pattern):
    path, content = first(pattern)
    headers, body = run_in_own_loop(ask(app, path, accept_encoding="gzip"))
    assert (headers.get("Content-Encoding"), body) == (None, content)


def test_a_file_is_compressed_once_for_a_whole_class(app, monkeypatch):
    path, content = first("index*.css")
    compressed, compress = [], gzip.compress
    monkeypatch.setattr(gzip, "compress", lambda data, **options: compressed.append(data) or compress(data, **options))

    async def all_at_once():
        return await asyncio.gather(*(ask(app, path, accept_encoding="gzip") for _ in range(100)))

    assert {gzip.decompress(body) for _, body in run_in_own_loop(all_at_once())} == {content}
    assert compressed == [content]
