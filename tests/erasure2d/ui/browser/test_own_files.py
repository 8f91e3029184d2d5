"""A picture, a trace and a code file are given, read and refused alike."""

import pytest
from playwright.sync_api import expect

import codec
from benchmarks.harness import photograph, settle, upload
from erasure2d.pictures.png import png_bytes

from .actions import close_menu, go_to, open_inspector, open_menu, slider

TWO_COUNTERS = b"a,b\n1,101\n2,102\n4,103\n5,106\n6,107\n9,108\n10,109\n11,110\n"
GOOD_FILES = {
    "picture": png_bytes(photograph(60, 40)),
    "trace": b"0001",
    "code": codec.code_to_json(codec.mdp_code()).encode(),
}
UPLOADERS = {"picture": ".st-key-upload", "trace": ".st-key-trace_upload", "code": ".st-key-code_upload"}


def with_the_uploader_of(kind, open_page):
    page = open_inspector(open_page("view=design")) if kind == "code" else open_page("")
    if kind == "trace":
        open_menu(page, "More losses")
    settle(page)
    return page


def choose_column(page, name):
    """By keyboard, as the list closes when a click has to scroll to it."""
    box = page.get_by_role("combobox", name="Column to read")
    box.scroll_into_view_if_needed()
    settle(page)
    box.fill(name)
    box.press("ArrowDown")
    box.press("Enter")


def test_a_column_of_an_uploaded_table_is_chosen_and_chosen_again(open_page):
    page = with_the_uploader_of("trace", open_page)
    upload(page, "two_counters.csv", TWO_COUNTERS, UPLOADERS["trace"])
    choose_column(page, "b")
    expect(page.get_by_text("2 of 10 packets lost")).to_be_visible()
    choose_column(page, "a")
    expect(page.get_by_text("3 of 11 packets lost")).to_be_visible()
    assert "own=trace" in page.url


@pytest.mark.slow
@pytest.mark.parametrize("kind", UPLOADERS)
def test_a_refusal_stands_while_its_file_is_listed_and_a_good_file_stays_in_use(kind, open_page):
    page = with_the_uploader_of(kind, open_page)
    refusal, listed = page.get_by_test_id("stAlertContentError"), page.get_by_test_id("stFileChip")
    upload(page, "words.txt", b"some words", UPLOADERS[kind])
    expect(refusal).to_have_count(1)
    settle(page)
    for _ in range(2):
        if kind == "trace":  # Share would close the menu, and the file is listed only while that is open.
            slider(page, "Rectangle: size").press("ArrowRight")
        else:
            page.get_by_role("button", name="Share").click()
            page.get_by_role("dialog").get_by_role("button", name="Close").click()
        settle(page)
        assert (refusal.count(), listed.count()) == (1, 1)
    listed.get_by_role("button").click()
    expect(refusal).to_have_count(0)

    upload(page, "good", GOOD_FILES[kind], UPLOADERS[kind])
    page.wait_for_url(f"**own={kind}")
    settle(page)
    close_menu(page)
    for view in ("Why 2D?", "Design", "Repair"):
        go_to(page, view)
    assert (page.url.endswith(f"own={kind}"), refusal.count()) == (True, 0)
