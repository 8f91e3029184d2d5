"""The 1D steps of Algorithm 2."""

import gc

import numpy as np
import pytest

import codec
from channel import RandomLoss
from codec.decoders.paper import line_steps


@pytest.mark.parametrize(("code", "rate"), [(codec.default_code(), 0.3), (codec.construction_2(), 0.5)])
def test_an_unchanged_line_is_not_tried_again(code, rate, monkeypatch):
    tried, real = [], line_steps.Lines._trial

    def spy(self, line, blocks, slider):
        before, counts = self.trials, real(self, line, blocks, slider)
        mask = self._line_word(line, blocks, self.word[line]) < 0
        tried.append((self.trials > before, self.direction, line, blocks, mask.tobytes()))
        return counts

    monkeypatch.setattr(line_steps.Lines, "_trial", spy)
    assert not codec.make_plan(code, np.random.default_rng(0).random((68, 68, code.n)) < rate, "paper").known.all()
    ran = [attempt for attempt in tried if attempt[0]]
    assert len(set(ran)) == len(ran) < len(tried)


@pytest.mark.parametrize("code", [codec.default_code(), codec.construction_2()], ids=["2.1", "2.2"])
def test_no_step_scans_all_lines(code, monkeypatch):
    """Counted, not timed: the entries that are read from the table of unknowns grow as the picture does."""
    read, count_missing = [], line_steps._count_missing

    class Counted(np.ndarray):
        def __getitem__(self, index):
            read.append(np.size(part := self.view(np.ndarray)[index]))
            return part

        def __array_ufunc__(self, ufunc, method, *inputs, out=None, **options):
            read.append(self.size)
            result = getattr(ufunc, method)(*map(np.asarray, inputs), out=out and np.asarray(out[0]), **options)
            return out[0] if out else result

        def __array_function__(self, function, types, arguments, options):
            read.append(self.size)
            return super().__array_function__(function, types, arguments, options)

    def work(length):
        read.clear()
        erased = np.zeros((8, length, code.n), bool)
        erased[1, :, 0] = erased[:, 1:-4:4, 0] = True
        assert codec.make_plan(code, erased, "paper").known.all()
        return sum(read)

    monkeypatch.setattr(line_steps, "_count_missing", lambda slots: count_missing(slots).view(Counted))
    assert work(1000) < 11 * work(100)


def test_steps_from_the_far_end_use_the_message_symbols_that_arrived():
    erased = np.zeros((12, 12, 2), bool)
    erased[0, 0, 0] = erased[0, :5, 1] = erased[:5, 0, 1] = True
    message = np.random.default_rng(0).integers(1, 256, (8, 8, 1, 2))
    out = codec.decode(codec.default_code(), codec.default_code().encode(message) * ~erased[..., None], erased, "paper")
    assert np.array_equal(out.message, message)


@pytest.mark.slow
@pytest.mark.parametrize(("build", "rate"), [(codec.default_code, 0.22), (codec.mdp_code, 0.33)])
def test_the_random_loss_that_the_papers_algorithm_bears_alone(build, rate):
    masks = (RandomLoss(rate).mask((68, 68, 2), seed) for seed in range(100))
    assert sum(codec.make_plan(build(), erased, "paper").known.all() for erased in masks) >= 97


@pytest.mark.parametrize("rate", [0.3, 0.8])
def test_a_decoding_leaves_nothing_for_the_garbage_collector(rate):
    code = codec.systematic_code(4, 1, 3, 3, 16)
    word = code.encode(np.ones((12, 12, 1, 2), np.uint16))
    erased = np.random.default_rng(0).random(word.shape[:3]) < rate
    codec.decode(code, word, erased)  # compiling leaves garbage of its own
    gc.collect()
    gc.disable()
    try:
        codec.decode(code, word, erased)
        assert gc.collect() == 0
    finally:
        gc.enable()
