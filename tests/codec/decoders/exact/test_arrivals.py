"""The earliest times and the online decoder, against dense row reduction of every prefix."""

import numpy as np
import pytest

import codec
from tests.reference import all_equations, first_determined, random_code


@pytest.mark.parametrize(("bits", "trials"), [(1, 16), (2, 8), (8, 8), (16, 4), (20, 2)])
def test_every_prefix(bits, trials):
    random = np.random.default_rng(bits)
    for trial in range(trials):
        code = random_code(random, bits)
        shape = (int(random.integers(1, 9)), int(random.integers(1, 4)), code.k)
        message = code.field.Random((*shape, 2), seed=random)
        word, count = code.encode(message), int(np.prod(shape))
        places = np.arange(word[..., 0].size)
        order = (random.permutation(places) if trial % 2 else places)[random.random(len(places)) < 0.75]
        expected = first_determined(code.generator, order, shape)

        arrivals = np.full(word.shape[:3], codec.NEVER)
        arrivals.flat[order] = np.arange(1, len(order) + 1)
        assert np.array_equal(codec.message_times(code, arrivals), np.where(expected < 0, codec.NEVER, expected))

        decoder, taken = codec.OnlineDecoder(code, *shape[:2], 2), 0
        while taken < len(order):
            batch = order[taken : taken + random.choice([1, 1, 5])]
            decoder.add(batch, np.asarray(word).reshape(-1, 2)[batch])
            decoder.solve()
            taken += len(batch)
            assert np.array_equal(decoder.known, (expected > 0) & (expected <= taken))
            assert np.array_equal(decoder.message, np.asarray(message) * decoder.known[..., None])
        equations = all_equations(code.generator, shape)
        assert decoder.lacking == count - (np.linalg.matrix_rank(equations[order]) if len(order) else 0)


@pytest.mark.parametrize("rate", [0.3, 0.55])
@pytest.mark.parametrize("scattered", [False, True])
def test_wide_bands_against_the_batch_solver(rate, scattered):
    code, random = codec.default_code(), np.random.default_rng(0)
    times = (random.permutation if scattered else np.arange)(34 * 44 * 2).reshape(34, 44, 2)
    arrivals = np.where(random.random(times.shape) < rate, codec.NEVER, times)
    found = codec.message_times(code, arrivals)
    for time in [*random.integers(0, times.size, 30), *random.choice(found[found != codec.NEVER], 30)]:
        for now in (time - 1, time):
            assert np.array_equal(codec.make_plan(code, arrivals > now, "exact").known, found <= now)
