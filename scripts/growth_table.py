"""Table 1 of Littlewood and Strigini (1993)."""

import claimbound
from tests.support import EXAMPLES

PUBLISHED = dict(
    zip(
        range(40, 131, 10),
        (288.8, 375.0, 392.5, 437.5, 490.4, 617.3, 776.3, 841.6, 896.4, 1054.1),
        strict=True,
    )
)


def mttf_after(failures):
    found = claimbound.growth(EXAMPLES / "musa-sys1.csv", first=failures)
    return found.models["littlewood-verrall"].mttf
