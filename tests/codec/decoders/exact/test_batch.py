"""The exact solver's test for "determined"."""

import galois
import numpy as np

import codec
from codec.decoders.exact import batch


def test_a_code_built_against_the_probes_gets_other_probes(monkeypatch):
    """One equation in 34 unknowns determines none. Its factors are chosen to cancel the probes of a first try."""
    drawn, draw = [], batch._probes
    monkeypatch.setattr(batch, "_probes", lambda *arguments: drawn.append(draw(*arguments)) or drawn[-1].copy())
    erased = np.arange(35).reshape(1, 1, 35) < 34
    generator = np.vstack([np.identity(34, int), np.ones(34, int)])
    assert not codec.make_plan(codec.Code(generator[None, None], 8), erased, "exact").known.any()
    generator[34, 1:] = galois.GF(256)(drawn[0][1:]).left_null_space()[0]
    assert not codec.make_plan(codec.Code(generator[None, None], 8), erased, "exact").known.any()
    codec.make_plan(codec.Code(generator[None, None], 8), erased, "exact")
    assert np.array_equal(drawn[1], drawn[2])
