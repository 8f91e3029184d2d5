"""A visitor's way through the page in Firefox or in WebKit, the engine of Safari, over plain HTTP.

test_other_engines.py runs this as a program, with a screen and a network of its own.
"""

import contextlib
import glob
import os
import shutil
import sys
from pathlib import Path

import numpy as np
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import WebDriverWait

from benchmarks.harness import CLASSROOM_HOST, photograph, serve
from erasure2d import load_picture
from erasure2d.pictures.png import png_bytes

PICTURE = photograph(240, 160)
PATIENCE = 120  # seconds

# WebKit's driver has no log, so each page notes its own errors. Ours are imported only once Streamlit is connected.
NOTE_ERRORS = """
    window.errors = [];
    addEventListener("error", (event) => errors.push(event.message));
    addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));"""
IS_AT_REST = """
    const isIdle = document.querySelector("[data-test-script-state=notRunning]")
        && !document.querySelector("[data-stale=true], [data-testid=stSkeleton], tiled-picture:empty, html[data-held]")
        && [...document.images].every((image) => image.complete);
    return Boolean(isIdle);"""
BUTTON = "return [...document.querySelectorAll('button, label')].find((each) => each.innerText.includes(arguments[0]))"
HOLES = "return document.querySelectorAll('tiled-picture canvas')[1].toDataURL()"


def programs(engine):
    """The browser and its driver, or None for one that is missing."""
    if engine == "firefox":
        return shutil.which("firefox-esr") or shutil.which("firefox"), shutil.which("geckodriver")
    return next(iter(glob.glob("/usr/lib/*/webkit2gtk-4.*/MiniBrowser")), None), shutil.which("WebKitWebDriver")


def start(engine, downloads):
    os.environ["SE_OFFLINE"] = "true"  # or Selenium would look for drivers on the network
    browser, driver = programs(engine)
    if engine == "firefox":
        options = webdriver.FirefoxOptions()
        options.binary_location = browser
        options.set_preference("browser.download.folderList", 2)
        options.set_preference("browser.download.dir", str(downloads))
        options.set_preference("browser.download.alwaysOpenPanel", False)
        return webdriver.Firefox(options, webdriver.FirefoxService(driver))
    options = webdriver.WebKitGTKOptions()
    options.binary_location = browser
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(driver))


class Visit:
    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder

    def until(self, condition):
        wait = WebDriverWait(self.browser, PATIENCE, 0.1, ignored_exceptions=[StaleElementReferenceException])
        try:
            return wait.until(lambda _: condition())
        except TimeoutException:
            raise AssertionError(f"At {self.browser.current_url} the page shows: {self.text()[:900]}") from None

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def text(self):
        return self.run("return document.body.innerText")

    def find(self, selector):
        return self.until(lambda: self.run("return document.querySelector(arguments[0])", selector))

    def rest_with(self, words):
        self.until(lambda: words in self.text() and self.run(IS_AT_REST))

    def press(self, label):
        self.until(lambda: (button := self.run(BUTTON, label)) and (button.click() or True))

    def open(self, address):
        self.browser.get(address)
        self.run(NOTE_ERRORS)

    def check_errors(self):
        assert self.run("return errors") == []
        assert "a bug in erasure2d" not in self.text()

    def upload(self):
        file = self.folder / "Tom's (1).png"
        file.write_bytes(png_bytes(PICTURE))
        field = self.find(".st-key-upload input[type=file]")
        self.run("arguments[0].style = ''", field)  # WebKit's driver takes no hidden one
        field.send_keys(str(file))
        self.rest_with("240 × 160")

    def hold_a_slider(self):
        knob = self.run("return arguments[0].parentElement.parentElement", self.find(".st-key-loss input[type=range]"))
        ActionChains(self.browser).move_to_element(knob).click_and_hold().move_by_offset(8, 0).perform()
        self.find("html[data-held=whole]")
        for _ in range(3):
            before = self.run(HOLES)
            ActionChains(self.browser).move_by_offset(8, 0).perform()
            self.until(lambda before=before: self.run(HOLES) != before)
        assert "loss=" not in self.browser.current_url  # the server has heard nothing yet
        held, verdict = self.run(HOLES), self.find(".held-verdict").text
        ActionChains(self.browser).release().perform()
        self.until(lambda: "loss=" in self.browser.current_url)
        self.rest_with("restored bit for bit")
        assert verdict.partition("whole.")[2].strip() in self.text()
        assert self.run(HOLES) == held

    def paint(self):
        before = self.run(HOLES)
        stroke = ActionChains(self.browser).move_to_element(self.find(".st-key-paint-canvas")).click_and_hold()
        stroke.move_by_offset(20, 20).release().perform()
        self.until(lambda: "paint=" in self.browser.current_url and self.run(HOLES) != before)
        self.rest_with("Clear the paint")

    def follow_a_tile(self):
        self.press("How it works")
        self.press("Follow one tile")
        self.rest_with("4. Its fate")
        ActionChains(self.browser).move_to_element(self.find(".st-key-overlaid-follow")).click().perform()
        self.until(lambda: "at_row=" in self.browser.current_url)
        ActionChains(self.browser).send_keys(*[Keys.UP] * 45).perform()
        self.rest_with("The tile in row 0,")
        self.press("Repair")
        self.rest_with("paint to lose more")

    def copy_the_command(self):
        assert not self.run("return isSecureContext")
        self.press("Share")
        self.rest_with("erasure2d run")
        block = self.until(lambda: self.run("return document.querySelectorAll('[data-testid=stCode]')[1]"))
        self.until(lambda: not self.run("return document.getAnimations().length"))
        ActionChains(self.browser).move_to_element(block).perform()
        button = self.run("return arguments[0].querySelector('button')", block)
        self.until(button.is_displayed)
        button.click()
        box = self.run("return arguments[0].appendChild(document.createElement('textarea'))", block)
        box.send_keys(Keys.CONTROL, "v")
        self.until(lambda: box.get_property("value").startswith('erasure2d run "Tom\'s (1).png"'))
        ActionChains(self.browser).send_keys(Keys.ESCAPE).perform()
        self.until(lambda: not self.run("return document.querySelector('[role=dialog]')"))

    def download(self, label, name, ending):
        file = self.folder / "Downloads" / name
        self.press(label)
        self.until(lambda: file.exists() and file.read_bytes().rstrip().endswith(ending))
        return file

    def use_a_saved_page(self, file):
        self.open(file.as_uri())
        self.until(lambda: "picture stays whole" in self.find(".held-verdict").text)
        before = self.run(HOLES)
        self.find("input").send_keys(Keys.END)
        self.until(lambda: "still missing" in self.find(".held-verdict").text and self.run(HOLES) != before)


def main(engine, folder):
    with serve() as server, contextlib.ExitStack() as stack:
        browser = start(engine, folder / "Downloads")
        stack.callback(browser.quit)
        browser.set_window_size(1280, 1000)
        visit = Visit(browser, folder)
        visit.open(server.url.replace("127.0.0.1", CLASSROOM_HOST))
        visit.rest_with("restored bit for bit")
        for step in (visit.upload, visit.hold_a_slider, visit.paint, visit.follow_a_tile, visit.copy_the_command):
            step()
            visit.check_errors()
        # These come last, as WebKit's browser then shows a bar that shifts the page.
        visit.press("Save")
        restored = visit.download("Download the restored picture", "restored.png", b"IEND\xaeB`\x82")
        assert np.array_equal(load_picture(restored), PICTURE)
        saved = visit.download("Save as a web page", "repair.html", b"</html>")
        visit.check_errors()
        visit.use_a_saved_page(saved)
        visit.check_errors()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
