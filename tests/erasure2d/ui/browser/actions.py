"""What a visitor does and sees."""

import base64
import io
import re

import numpy as np
from PIL import Image

from benchmarks.harness import download, settle


def go_to(page, view):
    page.locator(".st-key-view").get_by_text(view, exact=True).click()
    settle(page)


def open_inspector(page):
    """Open the fold of that name in Design, and return the page."""
    page.locator(".st-key-inspector summary").click()
    page.locator(".st-key-code_upload").wait_for()
    settle(page)
    return page


def open_menu(page, name):
    """Open "Code", "Shrunk", "More losses", "Save" or "Figures", and return what it holds."""
    button = page.get_by_test_id("stPopoverButton").filter(has_text=name)
    if button.get_attribute("aria-expanded") != "true":
        close_menu(page)
        button.click()
        settle(page)
    return page.get_by_test_id("stPopoverBody")


def close_menu(page):
    for button in page.locator("[data-testid=stPopoverButton][aria-expanded=true]").all():
        button.dispatch_event("click")
        page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
        settle(page)


def download_from_repair(page, label="Download the restored picture"):
    """Repair has its downloads in the menu "Save", which is opened and closed for that."""
    menu = page.locator(".st-key-save_menu button")
    menu.click()
    file = download(page, label)
    menu.dispatch_event("click")
    page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
    return file


def wait_for_picture(page, width, height):
    """Repair names the size of its picture in the original's title."""
    page.locator(".st-key-original").get_by_text(f"{width:,} × {height:,}").wait_for()


def pictures(page):
    return page.locator("[data-testid=stImage] img, tiled-picture img")


def shown(page, index):
    return Image.open(io.BytesIO(page.request.get(pictures(page).nth(index).evaluate("image => image.src")).body()))


def packets_lost(page):
    settle(page)
    verdict = page.locator("[data-testid=stAlert]").filter(has_text="packets lost").inner_text()
    return int(re.search(r"([\d,]+) of [\d,]+ packets lost", verdict)[1].replace(",", ""))


def slider(page, name):
    return page.get_by_role("slider", name=name)


def drag_to_the_end(page, name):
    """The mouse stays down."""
    thumb = slider(page, name).bounding_box()
    page.mouse.move(thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2)
    page.mouse.down()
    page.mouse.move(thumb["x"] + 400, thumb["y"])


def canvases(page):
    """Those of the paint and the players."""
    return page.locator("canvas:not([aria-hidden])")


def pixels_of(canvas):
    """RGBA."""
    url = canvas.evaluate("canvas => canvas.toDataURL()")
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))))


def canvas_pixels(page, index):
    return pixels_of(canvases(page).nth(index))[..., :3]


def holes_shown(page, index):
    """bool (height, width), at screen size."""
    return pixels_of(page.locator("tiled-picture canvas").nth(index))[..., 3] > 0


def fits(page, element):
    """On the screen, without scrolling."""
    box = element.bounding_box()
    return box["y"] + box["height"] <= page.viewport_size["height"]
