"""The lesson as homework: its numbers and its step are in the link, and its answer is not on the page."""

from erasure2d.experiments.lesson import drawn_tiles

from .script import component_data, start


def tiles(page):
    return [[cell["value"] for cell in row] for row in component_data(page, "cell_grids")[0][0]["rows"]]


def press(page, label):
    return next(button for button in page.button if button.label.startswith(label)).click().run()


def test_other_numbers_go_into_the_link_and_do_not_depend_on_the_picture():
    page = start(view="how", lesson_step=3)
    of_the_picture = tiles(page)
    press(page, "Draw other numbers")
    again = start(**page.query_params, sample="cat")
    assert tiles(page) == tiles(again) == drawn_tiles(again.session_state["numbers"]).tolist() != of_the_picture
    assert any("Row 2 is lost" in text for text in again.markdown.values)
    assert tiles(press(page, "Use the picture's")) == of_the_picture
    assert "numbers" not in page.query_params


def test_each_answer_is_hidden_until_it_is_asked_for():
    def is_answered(page):
        return any("Take away" in text for text in page.markdown.values)

    page = start(view="how", lesson_step=2, numbers=5)
    assert not is_answered(page)
    assert is_answered(page.toggle[-1].set_value(True).run())
    assert not is_answered(press(page, "Draw other numbers"))
