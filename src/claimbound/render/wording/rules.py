"""What each rule does, in words from which a reader can redo it."""

import math
from functools import singledispatch

from claimbound.propagation.rules.common_cause import CommonCause
from claimbound.propagation.rules.fault_tree import AgeingFaultTree, FaultTree
from claimbound.propagation.rules.identical import (
    Copies,
    CopiesWithBeta,
    OfOneChannel,
    UnknownCopies,
)
from claimbound.propagation.rules.independent import Independent
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.possibly_perfect import PossiblyPerfect
from claimbound.propagation.rules.proof_test import AtPeak
from claimbound.propagation.rules.protected import Protected, Unprotected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.unknown_vote import UnknownVote
from claimbound.render.wording.rounding import power, stated
from claimbound.render.wording.time_working import AGEING

_UNKNOWN = "Whatever the dependence, "


@singledispatch
def method(step: Step) -> str:
    raise NotImplementedError(f"the rule {type(step).__name__} has no wording")


@method.register
def _series(step: Series) -> str:
    return _UNKNOWN + "the bound is the sum of the children's."


@method.register
def _unknown_vote(step: UnknownVote) -> str:
    if step.failing == len(step.inputs):
        return (
            _UNKNOWN
            + "the bound is that of the best child, since the others may fail whenever it does."
        )
    return _UNKNOWN + (
        f"add the children's bounds and divide by {step.failing}. Then drop the worst child and divide"
        " by one less, and so on down to 1. The least of these is the bound."
    )


@method.register
def _unprotected(step: Unprotected) -> str:
    return _UNKNOWN + "no credit can go to the protection, so the bound is the rate of demands."


@method.register
def _protected(step: Protected) -> str:
    return "With independence, the rate of demands is multiplied by the pfd of the protection."


@method.register
def _possibly_perfect(step: PossiblyPerfect) -> str:
    return (
        "The pair fails only if one channel fails and the other has a fault. Multiply each"
        " channel's bound by the other's chance of a fault, and take the smaller product."
    )


@method.register
def _independent_failures(step: IndependentFailures) -> str:
    if step.failing == len(step.inputs) == 2:
        return (
            "The true pfds multiply, but the assessor may be wrong about both at once, so the means"
            " do not. Multiply the two means of pfd² and take the square root."
        )
    return (
        "The children fail independently, but the assessor may be wrong about all at once, so the means"
        f" do not multiply. For each set of {step.failing}, multiply their means of {power('pfd', step.failing)} and"
        f" raise that to the power 1/{step.failing}. Then add up."
    )


@method.register
def _independent(step: Independent | CommonCause) -> str:
    count = len(step.part.children)
    if step.part.unit == "rate":
        text = "Independent rates still add, and the chances of surviving the mission multiply."
    elif step.vote(step.inputs[:count]).ageing:
        text = f"{AGEING} For each set of {step.failing}, multiply the children's bounds, and add up the products."
    elif step.failing == 1:
        text = "With independence, the bound is 1 minus the product of the children's 1 − bound."
    elif step.failing == count:
        text = "With independence, the children's bounds multiply."
    else:
        text = (
            f"With independence, for each set of {step.failing} or more children, multiply their"
            " bounds and the others' 1 − bound, and add up the products."
        )
    if count > 2:
        text += " That takes the children as mutually independent, not merely in pairs."
    if isinstance(step, CommonCause):
        text += f" For common causes, add β = {stated(step.part.beta or 0)} times the pfd of the worst whole channel."
        if step.vote(step.inputs[:count]).ageing and 1 < step.failing < count:
            text += " Staggered tests can prolong those, so take the rule for unknown dependence if that is more."
    return text


@method.register
def _fault_tree(step: FaultTree) -> str:
    return (
        "Every gate down to the shared parts is independent, so the distinct parts are taken as"
        " mutually independent, and this is a fault tree: add up the chances of all the combinations"
        " of failed parts that fail the gate. A shared part is taken at its worst whenever an assumption"
        " in context above it is false."
    )


@method.register
def _ageing_fault_tree(step: AgeingFaultTree) -> str:
    return (
        "Every gate down to the shared parts is independent, so the distinct parts are taken as mutually"
        f" independent, and this is a fault tree. {AGEING} Add up the products of the parts in each way of"
        " failing, with p the number of proof-tested parts in it."
    )


@method.register
def _at_peak(step: AtPeak) -> str:
    return "No figure is worse than with every proof-tested part at its peak."


@method.register
def _unknown_copies(step: UnknownCopies) -> str:
    return _UNKNOWN + f"the bound is that of one copy, times {step.part.copies}/{step.failing}."


@method.register
def _copies(step: Copies) -> str:
    copies, failing = step.part.copies, step.failing
    vote = f"the chance that at least {failing} of {copies} independent copies fail"
    if step.inputs[0].varies:
        vote = f"{math.comb(copies, failing):,} × {power('P', failing)}"
    text = (
        "The copies have one true pfd P, so one doubt covers them all. Given P they fail independently,"
        f" and the pfd is {vote}. Average that over the envelope of P, or use the mean of P² if that does better."
    )
    text += f" {AGEING}" * (bool(step.inputs[0].varies) and failing > 1)
    return text + f" {_common_share(step)}" if isinstance(step, CopiesWithBeta) else text


@method.register
def _common_share(step: OfOneChannel) -> str:
    text = f"For common causes, add β = {stated(step.part.beta or 0)} times the pfd of a whole channel."
    if step.common_share > (step.part.beta or 0):
        text += f" Staggered tests can prolong those, so multiply that by {step.part.copies}/{step.failing}."
    return text
