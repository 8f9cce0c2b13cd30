"""Every check passes, and each of its steps is named once and is seen to fail."""

import dataclasses
import math
import sys
from contextlib import contextmanager, nullcontext
from fractions import Fraction as F
from functools import cache
from types import FunctionType

import numpy as np
import pytest
from faults import FAULTS
from faults.planting import planted, recording_steps, wrap

import cfdr_kit as cf
from cfdr_kit.claims import report

each_claim = pytest.mark.parametrize("claim", report.ALL, ids=lambda claim: claim.result)


@contextmanager
def without_floats():
    """A check's own code cannot use a float: its Fractions turn to NaN, or to an error."""
    to_float = F.__float__

    def in_a_check():
        frame = sys._getframe(2)
        while frame.f_globals["__name__"] in ("fractions", "numbers"):
            frame = frame.f_back
        # B_i's floats only propose a binomial, whose tail is then computed exactly.
        proposes = frame.f_code.co_name == "largest_tail"
        return frame.f_globals["__name__"].startswith("cfdr_kit.claims") and not proposes

    def refusing(function):
        def refused(*args, **options):
            assert not in_a_check(), f"an exact check used {function.__name__}"
            return function(*args, **options)

        return refused

    def exact_bh(bh, p, alpha):
        assert all(isinstance(x, F) for x in (*p, alpha)), "an exact check ran BH in floats"
        return bh(p, alpha)

    with pytest.MonkeyPatch.context() as patch, planted(wrap("bh", "", exact_bh)):
        patch.setattr(F, "__float__", lambda x: math.nan if in_a_check() else to_float(x))
        patch.setattr(F, "from_float", staticmethod(refusing(F.from_float)))  # as in F(1) < 1.5
        for module, name in [(np, "allclose"), (np, "isclose"), (np, "sqrt"), (math, "isclose")]:
            patch.setattr(module, name, refusing(getattr(module, name)))
        yield


@cache
def traced(result):
    """The verdict on a result, and where in the source each step of its check is tested."""
    (claim,) = report.select([result])
    with (
        recording_steps() as places,
        without_floats() if claim.evidence == "exact" else nullcontext(),
    ):
        (verdict,) = report.verdicts(claim)
    return verdict, places


def steps_that_fail(claim):
    """The steps at which some control, or some planted fault, is caught."""
    named = {step for _, step in claim.controls.values()} | set(FAULTS[claim.result])
    return {step for step in named if not step.startswith("control: ")}


@each_claim
def test_check_passes_and_needs_no_floats_if_exact(claim):
    verdict, _ = traced(claim.result)
    assert verdict.passed, verdict.figure


@pytest.mark.parametrize(
    "decision",
    [lambda: F(1, 3) < 0.5, lambda: np.allclose(1, 1), lambda: cf.bh([0.5], 0.5)],
)
def test_a_float_in_a_decision_is_noticed(decision):
    in_a_check = FunctionType(decision.__code__, globals() | {"__name__": "cfdr_kit.claims.new"})
    with without_floats(), pytest.raises(AssertionError, match="an exact check"):
        in_a_check()


@each_claim
def test_controls_are_rejected_at_the_right_step(claim):
    found = list(report.verdicts(claim, controls=True))
    assert found
    assert [verdict for verdict in found if not verdict.passed] == []


@each_claim
def test_a_name_stands_for_one_step(claim):
    _, places = traced(claim.result)
    assert steps_that_fail(claim) <= set(places)
    assert [step for step, own in places.items() if len(own) > 1] == []


@each_claim
def test_every_step_is_seen_to_fail(claim):
    """Checks that share a step share its line of source, so one of them may vouch for it."""
    failing = {
        (step, *traced(other.result)[1][step])
        for other in report.ALL
        for step in steps_that_fail(other)
    }
    _, places = traced(claim.result)
    assert [step for step, own in places.items() if (step, *own) not in failing] == []


def test_a_control_must_name_its_whole_step():
    (claim,) = report.select([2])
    check, step = claim.controls["a biased coin"]
    for start in ("", step[:7]):
        vague = dataclasses.replace(claim, controls={"a biased coin": (check, start)})
        (verdict,) = report.verdicts(vague, controls=True)
        assert not verdict.passed
        assert verdict.figure == f"rejected at: {step}; expected at: {start}"
        (verdict,) = report.verdicts(dataclasses.replace(vague, check=str), controls=True)
        assert verdict.passed  # a reader's own claim may name the start of a step
