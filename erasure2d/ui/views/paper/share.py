"""The Python that repeats an experiment on the bench."""

import numpy as np
import streamlit as st

from erasure2d.ui.controls import share
from erasure2d.ui.scene.scene import Scene

from .scene import experiment_of, source_of


def show(scene: Scene) -> None:
    share.tell_of_a_code_file(source_of(scene))
    st.markdown("**Python.** It runs Algorithm 2 on this pattern, by rows and columns in turn, and the exact solver.")
    st.code(program(scene), None, wrap_lines=True)


def program(scene: Scene) -> str:
    code, erased, degrees, first, rule = experiment_of(scene)
    places = [tuple(place) for place in np.argwhere(erased).tolist()]
    return (
        "import codec, numpy as np\n\n"
        f"code = {source_of(scene).expression(code)}\n"
        f"erased = np.zeros({erased.shape}, bool)  # rows, columns, n\n"
        f"for place in {places}:\n"
        "    erased[place] = True\n"
        f"plan = codec.make_plan(code, erased, 'paper', degrees={degrees!r}, first={first!r}, rule={rule!r})\n"
        f"best = codec.make_plan(code, erased, 'exact', degrees={degrees!r})\n"
        f"witness = codec.witness(code, erased, degrees={degrees!r})  # None, or the difference of two messages\n"
        "print(plan.known.sum(), best.known.sum(), best.known.size)"
    )
