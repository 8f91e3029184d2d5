"""Files that are gone, and downloads, without a browser."""

import pytest
import streamlit
from streamlit.runtime.scriptrunner import StopException
from streamlit.runtime.uploaded_file_manager import DeletedFile

import codec
from channel import Trace
from erasure2d.ui.state import own_trace
from erasure2d.ui.state.own_files import TRACE, Held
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


@pytest.mark.parametrize(("view", "label"), [("repair", "Download the restored"), ("inspector", "Save this code")])
def test_a_file_is_made_only_when_its_button_is_pressed_and_each_press_gives_one(view, label):
    page, tokens = start(view=view), []
    assert component_data(page, "download") == []
    for is_pressed in (True, False, True):
        if is_pressed:
            next(button for button in page.button if button.label.startswith(label)).click()
        tokens += [file["token"] for file in component_data(page.run(), "download")]
    assert tokens[0] == tokens[1] != tokens[2]


@pytest.mark.parametrize(
    ("picture", "name"),
    [
        (None, "restored-sample.png"),  # as while an upload is under way
        ("empty.png", "restored-sample.png"),
        ("odd_width.bmp", "restored.png"),
    ],
)
def test_the_download_says_whose_picture_it_is(picture, name):
    page = start(picture)
    next(button for button in page.button if button.label.startswith("Download")).click().run()
    assert [file["name"] for file in component_data(page, "download")] == [name]


def test_a_trace_is_read_once(monkeypatch):
    reads = []
    monkeypatch.setattr(own_trace, "read_trace", lambda *given: reads.append(given) or Trace([0, 1]))
    start(view="damage").text_area(key="trace_text").set_value("01").run().run()
    assert reads == [("01", None)]


def test_taking_refused_files_away_leaves_the_trace_in_use_and_its_columns():
    page = start(view="damage").text_area[0].set_value("a,b\n1,101\n2,103\n3,104").run()
    page.selectbox(key="trace_column").select("b").run()
    page.file_uploader[1].upload("other.csv", b"c,d\n1,5\n2,7").run()
    assert (page.selectbox(key="trace_column").options, len(page.error)) == (["c", "d"], 1)
    page.text_area[0].set_value("no trace at all").run()
    page.file_uploader[1].clear().run().text_area[0].set_value("").run()
    assert (page.selectbox(key="trace_column").value, len(page.error)) == ("b", 0)
    assert any("25.0% of its 4 packets" in text for text in page.markdown.values)


def test_a_code_file_outlasts_its_view_and_the_cross_of_a_refused_one():
    page = start(view="inspector")
    page.file_uploader(key="code_upload").upload("code.json", codec.code_to_json(codec.mdp_code()).encode()).run()
    go_to(page, "repair")
    go_to(page, "inspector")
    assert page.file_uploader(key="code_upload").upload("bad.json", b"{").run().error
    assert not page.file_uploader(key="code_upload").clear().run().error
    assert page.selectbox(key="code").value == "file"


def test_a_callback_whose_widget_has_gone_does_nothing(monkeypatch):
    values = []
    monkeypatch.setattr("streamlit.session_state", {"here": 1})
    for key in ("gone", "here"):
        passing(key, values.append)()
    assert values == [1]


def test_a_run_that_is_overtaken_while_it_reads_changes_nothing(monkeypatch):
    class EndedState(dict):
        def __getitem__(self, key):
            raise StopException

    def read(*_):
        monkeypatch.setattr("streamlit.session_state", EndedState(_own_trace=held))
        return "an older file"

    held = Held(value="a newer file")
    monkeypatch.setattr("streamlit.session_state", {"_own_trace": held, "trace_text": "01"})
    with pytest.raises(StopException):
        TRACE.take(read, "trace_text")
    assert held == Held(value="a newer file")


@pytest.mark.parametrize(("view", "times"), [("repair", 1), ("why", 1), ("design", 1), ("paper", 0)])
def test_what_was_changed_in_a_picture_is_told_once_where_it_is_shown(view, times):
    page = start("animated_gif.gif", view=view)
    assert sum("several frames" in notice.value for notice in page.info) == times
