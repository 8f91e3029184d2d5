"""On a budget, in a browser."""

import re
import shlex

from playwright.sync_api import expect

from benchmarks.harness import download, settle
from erasure2d.cli import main

from .actions import go_to, slider


def test_by_keyboard_on_a_phone_to_the_download_and_the_command(open_page, tmp_path, monkeypatch):
    page = open_page("view=budget&loss=40&code=2/3", width=390, height=800)
    slider(page, "Budget").press("ArrowLeft")
    expect(page.get_by_text("at most 48 kB")).to_be_visible()
    slider(page, "Random loss").press("ArrowRight")
    expect(page.get_by_text("41% random loss")).to_be_visible()
    go_to(page, "The paper")
    expect(page.get_by_text("Or your own picture")).to_be_hidden()
    go_to(page, "On a budget")
    expect(page).to_have_url(re.compile("view=budget&loss=41&code=2%2F3&budget=48"))
    packets = download(page, "Download the packets")

    page.get_by_role("button", name="Share").click()
    settle(page)
    monkeypatch.chdir(tmp_path)
    encode, _ = page.locator("[data-testid=stCode] code").nth(1).inner_text().splitlines()
    assert main(shlex.split(encode)[1:]) == 0
    assert (tmp_path / "packets.bin").read_bytes() == packets
