"""Files that are gone, and downloads, without a browser."""

import types

import pytest
import streamlit
from streamlit.runtime.uploaded_file_manager import DeletedFile

from channel import Trace
from erasure2d.ui.state import own_trace
from erasure2d.ui.state.settings import passing

from .script import component_data, go_to, start


def gone(page):
    return [error.value.split("**")[1] for error in page.error if "is gone" in error.value]


def test_the_link_names_the_files_in_use_and_share_leaves_them_out():
    page = start("odd_width.bmp", view="damage", loss=7)
    page.text_area(key="trace_text").set_value("0001").run()
    assert gone(start(**page.query_params)) == ["Your picture is gone.", "Your loss trace is gone."]
    assert page.button(key="share").click().run().code[0].value == "?loss=7"
    assert "own" not in start("empty.png").query_params


def test_a_lost_picture_is_told_until_it_is_replaced_and_the_sample_is_named():
    page = start(own="picture")
    assert page.success[0].value.endswith("That is the sample, and not your picture.")
    next(button for button in page.button if button.label.startswith("Download")).click().run()
    assert [file["name"] for file in component_data(page, "download")] == ["restored-sample.png"]
    go_to(page, "why")
    assert gone(page) == gone(start(**page.query_params)) == ["Your picture is gone."]
    assert page.file_uploader[0].key != "upload"
    assert gone(page.selectbox(key="sample").set_value("cat").run()) == []
    assert "own" not in page.query_params


def test_a_file_that_the_browser_lists_and_the_session_never_had_is_told(monkeypatch):
    uploader = streamlit.file_uploader
    monkeypatch.setattr(streamlit, "file_uploader", lambda *given, **more: uploader(*given, **more) or DeletedFile("x"))
    assert gone(start()) == ["Your picture is gone."]


@pytest.mark.parametrize(("view", "label"), [("repair", "Download the restored"), ("paper", "Save this code")])
def test_a_file_is_made_only_when_its_button_is_pressed_and_each_press_gives_one(view, label):
    page, tokens = start(view=view), []
    assert component_data(page, "download") == []
    for is_pressed in (True, False, True):
        if is_pressed:
            next(button for button in page.button if button.label.startswith(label)).click()
        tokens += [file["token"] for file in component_data(page.run(), "download")]
    assert tokens[0] == tokens[1] != tokens[2]


@pytest.mark.parametrize(
    ("picture", "ending", "name"),
    [
        (None, ".** That is the sample.", "restored-sample.png"),  # as while an upload is under way
        ("empty.png", "That is the sample, and not your picture.", "restored-sample.png"),
        ("odd_width.bmp", "bit for bit.**", "restored.png"),
    ],
)
def test_the_verdict_and_the_download_say_whose_picture_it_is(picture, ending, name):
    page = start(picture)
    assert page.success[0].value.endswith(ending)
    next(button for button in page.button if button.label.startswith("Download")).click().run()
    assert [file["name"] for file in component_data(page, "download")] == [name]


def test_a_trace_is_read_once_and_not_in_the_callback(monkeypatch):
    reads = []
    monkeypatch.setattr("streamlit.session_state", {})
    monkeypatch.setattr(own_trace, "read_trace", lambda *given: reads.append(given) or Trace([0, 1]))
    monkeypatch.setattr(own_trace, "TRACE", types.SimpleNamespace(empty=lambda: None))
    own_trace.give("01")
    assert reads == []
    assert own_trace.held().trace is own_trace.held().trace is not None
    assert reads == [("01", None)]


def test_a_callback_whose_widget_has_gone_does_nothing(monkeypatch):
    values = []
    monkeypatch.setattr("streamlit.session_state", {"here": 1})
    for key in ("gone", "here"):
        passing(key, values.append)()
    assert values == [1]
