"""erasure2d app: the page."""


def serve_page(flags: list[str]) -> int:
    from erasure2d.ui.server import serve  # Streamlit is slow to import

    return serve(flags)
