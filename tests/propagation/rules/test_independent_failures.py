"""Independent failures in any vote, against derivations by hand."""

import pytest

from tests.propagation.support import SURE, believed, claim
from tests.support import assert_bound, gate, part, result_of


def vote(rule, channel, **more):
    parts = dict.fromkeys("PQRS"[: int(rule[-1])], channel)
    return result_of(
        G=gate(rule, *parts, dependence="independent-failures", **more), **parts, A=SURE
    )["G"]


@pytest.mark.parametrize(
    ("rule", "pfd"),
    [("2oo3", 3e-4 - 2e-6), ("1oo3", 1e-6), ("2oo4", 4e-6 - 3e-8), ("2oo2", 0.0199)],
)
def test_known_pfds_give_the_exact_value(rule, pfd):
    assert_bound(vote(rule, part(0.01)).pfd, pfd)


def test_the_assessor_may_be_wrong_about_every_channel_at_once():
    assert_bound(vote("1oo3", believed(0.01, 0.999)).pfd, 0.999 * 1e-6 + 0.001)


def test_the_doubts_in_the_channels_claims_add():
    assert_bound(vote("2oo3", believed(0.01, 0.999), target=claim(2.98e-4)).doubt, 0.003)
