"""A world says which doubted assumptions are false, and which shared parts work or fail.

For a part whose chance of being failed changes with time, it also says how that is summed up.
"""

from typing import NamedTuple

from claimbound.propagation.clocks import AVERAGE, Clock
from claimbound.propagation.masks import NOTHING, Mask
from claimbound.propagation.parts import Part


class World(NamedTuple):
    false: Mask | None
    """The `assuming` assumptions that are false. None means not yet decided: weigh over them."""
    working: Mask = NOTHING
    failed: Mask = NOTHING
    clock: Clock = AVERAGE

    @property
    def fixed(self) -> Mask:
        return self.working | self.failed

    def seen_from(self, part: Part) -> "World":
        """Without what cannot affect the part."""
        false, working, failed, clock = self
        if false is not None or not part.doubted:
            false = part.doubted & false if false else NOTHING
        if not (part.itself or part.beneath):
            working = failed = NOTHING
        elif working or failed:
            relevant = part.itself | part.beneath
            working, failed = working & relevant, failed and failed & relevant
            working -= part.latent if part.unit == "pfd" else NOTHING
        return World(false, working, failed, clock if part.degree else AVERAGE)

    def with_working(self, parts: Mask) -> "World":
        return World(self.false, self.working | parts, self.failed, self.clock)


AS_STATED = World(None)
