"""Looks for a world that beats a bound, or that comes nearest to it."""

import random

from tests.adversary.argument import Argument
from tests.adversary.circles import Choices
from tests.adversary.world import true_figures


def excesses(document, bound_of, seed=0, worlds=4):
    """Each (node, measure, truth, bound) at which one of some random worlds passes its bound."""
    argument, rng = Argument(document), random.Random(seed)
    # The adversary subtracts from 1, so it has an absolute error too, which a mission multiplies.
    dust = 1e-13 + 1e-15 * max(argument.mission.values(), default=0)
    return [
        (name, measure, truth, bound_of(name, measure))
        for _ in range(worlds)
        for (name, measure), truth in true_figures(argument, Choices(rng)).items()
        if not truth <= bound_of(name, measure) * (1 + 1e-9) + dust
    ]


def worst_found(document, name, measure, bound, trials=300):
    """Climb from a random world, by redoing a choice or two at a time, until the bound is reached."""
    argument, rng = Argument(document), random.Random(0)
    best, made = -1.0, {}
    for _ in range(trials):
        redone = rng.sample(list(made), min(len(made), rng.choice([2, 4, 8])))
        choices = Choices(rng, {key: value for key, value in made.items() if key not in redone})
        truth = true_figures(argument, choices)[name, measure]
        if truth >= best * (1 - 1e-9):
            best, made = max(best, truth), choices.made
        if best >= bound * (1 - 1e-4):
            break
    return best
