import claimbound
from tests.support import SIZEWELL, case_of, gate, part


def test_a_case_shows_as_a_diagram_and_its_result_adds_a_table():
    case = claimbound.load(SIZEWELL)
    assert case._repr_html_().count("data-node=") == len(case.nodes)
    shown = claimbound.evaluate(case)._repr_html_()
    assert "<svg" in shown
    assert "<td>pfd ≤ 5e-5, survival ≥ 0.997</td>" in shown


def test_a_large_case_shows_only_its_top():
    parts = {f"P{k}": part(1e-6, text="<b>") for k in range(400)}
    groups = {f"G{k}": gate("series", *list(parts)[k::20]) for k in range(20)}
    shown = claimbound.evaluate(
        case_of(Top=gate("series", *groups), **groups, **parts)
    )._repr_html_()
    assert shown.count("data-node=") == 21
    assert "271 more" in shown
    assert "<b>" not in shown
