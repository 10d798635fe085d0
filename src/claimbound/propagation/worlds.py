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
        false = None if self.false is None and part.doubted else part.doubted & (self.false or 0)
        if not (self.working or self.failed):
            return World(false)
        relevant = part.itself | part.beneath
        return World(false, self.working & relevant, self.failed & relevant)

    def with_working(self, parts: Mask) -> "World":
        return self._replace(working=self.working | parts)


AS_STATED = World(None)
