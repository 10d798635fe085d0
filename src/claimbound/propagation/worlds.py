"""A world says which doubted assumptions are false, and which shared parts work or fail."""

from typing import NamedTuple

from claimbound.propagation.masks import NOTHING, Mask
from claimbound.propagation.parts import Part


class World(NamedTuple):
    false: Mask | None
    """The `assuming` assumptions that are false. None means not yet decided: weigh over them."""
    working: Mask = NOTHING
    failed: Mask = NOTHING

    @property
    def fixed(self) -> Mask:
        return self.working | self.failed

    def seen_from(self, part: Part) -> "World":
        """Without what cannot affect the part."""
        false, working, failed = self
        if false is not None or not part.doubted:
            false = part.doubted & false if false else NOTHING
        if working or failed:
            relevant = part.itself | part.beneath
            working, failed = working & relevant, failed and failed & relevant
        return World(false, working, failed)

    def with_working(self, parts: Mask) -> "World":
        return World(self.false, self.working | parts, self.failed)


AS_STATED = World(None)
