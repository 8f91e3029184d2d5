"""2D convolutional codes over GF(2^N) for the erasure channel, after Lieb and Pinto (arXiv:2006.10527).

A message is a grid of R x C cells with k symbols each. `Code.encode` makes a codeword with n symbols in each cell,
and `decode` restores the message when some of those are erased. A message cell reaches mu1 rows down and mu2 columns
across, the code's memory, so the codeword has (R+mu1) x (C+mu2) cells. A symbol is a row of numbers, the lanes, which
are all coded alike. `default_code` gives a code to start with.

In `Plan.message_step` and `Plan.word_step`, ARRIVED marks a symbol that needed no step, and LOST one that stays
unknown.

Import from this module only. `__all__` lists the names for users, and those imported `as` themselves serve erasure2d.
"""

from .algebra.fields import MAX_COMPILED_BITS as MAX_COMPILED_BITS
from .algebra.fields import FieldLike as FieldLike
from .algebra.fields import as_field as as_field
from .algebra.fields import modulus_degree as modulus_degree
from .algebra.fields import symbol_dtype as symbol_dtype
from .algebra.minors import SearchTooLargeError
from .codes.code import Code
from .codes.code1d import Code1D
from .codes.constructions import (
    ConstructionError,
    construction_1,
    construction_1_bound,
    construction_2,
    construction_2_bound,
)
from .codes.formula import generator_formulas as generator_formulas
from .codes.line_codes import DIRECTIONS as DIRECTIONS
from .codes.line_codes import e_beta, line_code
from .codes.mdp import mdp_code
from .codes.storage import MAX_FILE_BYTES as MAX_FILE_BYTES
from .codes.storage import code_from_json, code_to_json
from .codes.systematic import code_without_zero_taps as code_without_zero_taps
from .codes.systematic import default_code, systematic_code
from .codes.systematic import reed_solomon_code as reed_solomon_code
from .codes.text.conversion import code_from_text, code_to_text
from .codes.text.description import describe_code as describe_code
from .codes.text.description import no_memory_note as no_memory_note
from .decoders.catalogue import DECODERS as DECODERS
from .decoders.catalogue import METHODS as METHODS
from .decoders.catalogue import Decoder as Decoder
from .decoders.catalogue import Stage as Stage
from .decoders.contradictions import NotACodewordError
from .decoders.decode import Decoded, decode, make_plan
from .decoders.decode import Schedule as Schedule
from .decoders.decode import decode_one_way as decode_one_way
from .decoders.exact.earliest import NEVER as NEVER
from .decoders.exact.earliest import message_times as message_times
from .decoders.exact.earliest import unknown_times as unknown_times
from .decoders.exact.online import OnlineDecoder as OnlineDecoder
from .decoders.paper.algorithm1 import algorithm_1
from .decoders.paper.guarantees import Guarantees, guarantees
from .decoders.paper.simple import efforts as efforts
from .decoders.plan import ARRIVED, LOST, Plan, Step
from .decoders.witness import witness
from .kernels.disk_cache import before_compiling as before_compiling
from .kernels.jit import cache_kernels
from .kernels.jit import compile_seconds as compile_seconds
from .kernels.jit import must_compile as must_compile
from .kernels.paths import kernel_path
from .kernels.steps import between_steps as between_steps
from .kernels.steps import give_way as give_way
from .kernels.steps import paused_seconds as paused_seconds
from .punctured.code import PUNCTURED_MEMORY as PUNCTURED_MEMORY
from .punctured.code import SourceGrid as SourceGrid
from .punctured.decoder import PuncturedDecoder as PuncturedDecoder
from .punctured.encoder import repair_packets as repair_packets
from .warmup import warm_up as warm_up

cache_kernels()

__all__ = [
    "ARRIVED",
    "LOST",
    "Code",
    "Code1D",
    "ConstructionError",
    "Decoded",
    "Guarantees",
    "NotACodewordError",
    "Plan",
    "SearchTooLargeError",
    "Step",
    "algorithm_1",
    "code_from_json",
    "code_from_text",
    "code_to_json",
    "code_to_text",
    "construction_1",
    "construction_1_bound",
    "construction_2",
    "construction_2_bound",
    "decode",
    "default_code",
    "e_beta",
    "guarantees",
    "kernel_path",
    "line_code",
    "make_plan",
    "mdp_code",
    "systematic_code",
    "witness",
]
