"""The page says why the server has not taken a file."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import serve, settle, upload, visit

from .holding import command_after

pytestmark = pytest.mark.slow
SHOWN = """cause => getComputedStyle(document.querySelector("[data-testid=stFileUploader]"), "::after")
    .content.includes(cause)"""


def test_the_cause_stands_under_the_uploader_until_the_file_is_removed(browser):
    command = command_after("from erasure2d.ui.serving import incoming; incoming.LEAST_ROOM = 2**50")
    with serve(command) as server, visit(browser, server.url) as page:
        settle(page)
        upload(page, "large.png", bytes(20_000_000))
        page.wait_for_function(SHOWN, arg="too little memory")
        page.get_by_test_id("stFileChip").hover()
        expect(page.get_by_test_id("stTooltipErrorContent")).to_contain_text("too little memory")
        expect(page.get_by_text("AxiosError")).to_have_count(0)
        page.get_by_role("button", name="Remove large.png").click()
        page.route("**/upload_file/**", lambda route: route.abort())
        upload(page, "small.png", b"a picture")
        page.wait_for_function(SHOWN, arg="connection broke off")
        page.get_by_role("button", name="Remove small.png").click()
        page.wait_for_function(f"cause => !({SHOWN})(cause)", arg="connection")
