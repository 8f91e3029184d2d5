"""erasure2d app: the page."""

from erasure2d.resources import SERVER_SCRIPT


def serve_page(flags: list[str]) -> int:
    from erasure2d.ui.server import serve

    return serve(SERVER_SCRIPT, flags)
