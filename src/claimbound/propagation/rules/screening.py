"""Spares a sweep the envelopes that would improve none of its points.

The *kindest* envelope has, at each level, the least doubt of any point. A rule's doubts rise with those of
its inputs, so the rule applied to their kindest envelopes is no worse than at any point. If even that cannot
beat the formula, no point's envelope can. It only decides what to skip, and never gives a figure.
"""

import numpy as np

from claimbound.bounds.arithmetic import Numbers
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.parts import Updated
from claimbound.propagation.rules.step import Step

# With fewer, the test costs about as much as it could save.
MANY_POINTS = 2000
_KINDEST = Grid(BASE.levels, is_coarse=True)


def may_gain(step: Step, loss: Loss, to_beat: Numbers) -> bool:
    if np.size(step.mean) < MANY_POINTS or not _inputs_have_kindest(step):
        return True
    return not np.all(step.own_envelope(_KINDEST).expected(loss) >= to_beat)


def _inputs_have_kindest(step: Step) -> bool:
    return all(one.on_demand(_KINDEST, _kindest) for one in step.inputs)


def _kindest(step: Step) -> Envelope | None:
    """None if a level is swept, so that the points have none in common."""
    # Less doubt can make an update worse, by contradicting it.
    if not step.inputs or not np.ndim(step.mean) or isinstance(step.part, Updated):
        return _least_doubts(step.envelope(BASE))
    if not _inputs_have_kindest(step):
        return None
    own = _least_doubts(step.own_envelope(_KINDEST))
    if own is None or step.obeys_markov:
        return own
    return own.with_markov(_KINDEST, np.min(step.mean))


def _least_doubts(envelope: Envelope) -> Envelope | None:
    if envelope.levels.shape[1] > 1:
        return None
    return Envelope(envelope.levels, envelope.corners, envelope.doubts.min(axis=1, keepdims=True))
