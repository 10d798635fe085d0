"""What each rule does, in words from which a reader can redo it."""

from functools import singledispatch

from claimbound.propagation.rules.common_cause import CommonCause
from claimbound.propagation.rules.fault_tree import FaultTree
from claimbound.propagation.rules.independent import Independent
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.possibly_perfect import PossiblyPerfect
from claimbound.propagation.rules.protected import Protected, Unprotected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.unknown_vote import UnknownVote
from claimbound.render.wording.rounding import stated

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
        f" do not multiply. For each set of {step.failing}, multiply their means of pfd^{step.failing} and"
        f" raise that to the power 1/{step.failing}. Then add up."
    )


@method.register
def _independent(step: Independent | CommonCause) -> str:
    count = len(step.part.children)
    if step.part.unit == "rate":
        text = "Independent rates still add, and the chances of surviving the mission multiply."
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
    return text


@method.register
def _fault_tree(step: FaultTree) -> str:
    return (
        "Every gate down to the shared parts is independent, so the distinct parts are taken as"
        " mutually independent, and this is a fault tree: add up the chances of all the combinations"
        " of failed parts that fail the gate. A shared part is taken at its worst whenever an assumption"
        " in context above it is false."
    )
