"""2D convolutional codes over GF(2^N) for the erasure channel, after Lieb and Pinto (arXiv:2006.10527)."""

from .algorithm1 import algorithm_1
from .code import Code
from .code1d import Code1D
from .constructions import ConstructionError, construction_1, construction_1_bound, construction_2, construction_2_bound
from .decoder import Decoded, decode, make_plan
from .guarantees import Guarantees, guarantees
from .linecodes import e_beta, line_code
from .minors import SearchTooLargeError
from .plan import ARRIVED, LOST, Plan, Step
from .storage import code_from_json, code_to_json
from .systematic import default_code, systematic_code

__all__ = [
    "ARRIVED",
    "LOST",
    "Code",
    "Code1D",
    "ConstructionError",
    "Decoded",
    "Guarantees",
    "Plan",
    "SearchTooLargeError",
    "Step",
    "algorithm_1",
    "code_from_json",
    "code_to_json",
    "construction_1",
    "construction_1_bound",
    "construction_2",
    "construction_2_bound",
    "decode",
    "default_code",
    "e_beta",
    "guarantees",
    "line_code",
    "make_plan",
    "systematic_code",
]
