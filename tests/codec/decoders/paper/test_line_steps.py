"""The 1D steps of Algorithm 2."""

import numpy as np
import pytest

import codec
from codec.decoders.paper import line_steps


@pytest.mark.parametrize(("code", "rate"), [(codec.default_code(), 0.3), (codec.construction_2(), 0.5)])
def test_an_unchanged_line_is_not_tried_again(code, rate, monkeypatch):
    tried, real = [], line_steps.Lines._erasures_left

    def spy(self, line, blocks, line_code):
        calls = []
        with monkeypatch.context() as patch:
            patch.setattr(
                line_steps, "slide", lambda *arguments, slide=line_steps.slide: calls.append(1) or slide(*arguments)
            )
            left = real(self, line, blocks, line_code)
        tried.append((bool(calls), self.direction, line, blocks, (self.word[line] < 0).tobytes()))
        return left

    monkeypatch.setattr(line_steps.Lines, "_erasures_left", spy)
    assert not codec.make_plan(code, np.random.default_rng(0).random((68, 68, code.n)) < rate, "paper").known.all()
    ran = [attempt for attempt in tried if attempt[0]]
    assert len(set(ran)) == len(ran) < len(tried)
