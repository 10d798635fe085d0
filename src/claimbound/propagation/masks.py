"""Small sets that are quick to join, compare and hash."""

from collections.abc import Iterable, Iterator


class Mask(int):
    """A set of numbered things, held as the bits of an integer. Use `|`, `&` and `-`."""

    __slots__ = ()

    @classmethod
    def only(cls, index: int) -> "Mask":
        return cls(1 << index)

    def __or__(self, other: int) -> "Mask":
        return Mask(int.__or__(self, other)) if other and other != self else self

    def __and__(self, other: int) -> "Mask":
        if not (self and other):
            return NOTHING
        return self if other == self else Mask(int.__and__(self, other))

    def __sub__(self, other: int) -> "Mask":
        return Mask(int.__and__(self, ~other)) if self and other else self

    def __len__(self) -> int:
        return self.bit_count()

    def __iter__(self) -> Iterator[int]:
        """The numbers of its members, in rising order."""
        bits = int(self)
        while bits:
            lowest = bits & -bits
            yield lowest.bit_length() - 1
            bits ^= lowest


NOTHING = Mask(0)


def union(masks: Iterable[Mask]) -> Mask:
    bits = 0
    for mask in masks:
        bits = int.__or__(bits, mask)
    return Mask(bits)
