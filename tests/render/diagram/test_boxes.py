"""How a label is wrapped."""

import pytest

from claimbound.render.diagram.boxes import fit
from claimbound.render.diagram.labels import Item


@pytest.mark.parametrize("number", ["12 500 000", "2 × 10⁻⁵", "1 − 2e-12"])
@pytest.mark.parametrize("before", ["to ", "x"], ids=["words", "one long word"])
def test_no_line_ends_inside_a_number(number, before):
    for count in range(60):
        text = f"{before * count}({number}) demands"
        box = fit((Item(text=text, style="text"),), "rectangle")
        assert any(number in line.text for line in box.lines)
