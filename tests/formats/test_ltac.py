"""Reading LTAC."""

import pytest

import claimbound
from tests.formats.samples import IMPORTS, LTAC, links, load
from tests.support import codes, errors_of


def test_ltac(tmp_path):
    case, valve = load(tmp_path, LTAC), "The valve fx holds as agreed"
    supports = [
        ("Top", "By"),
        ("By", "Pump"),
        ("By", valve),
        (valve, "Test"),
        ("Pump", "Test"),
        ("Top", "Why"),
        ("Why", "Study"),
    ]
    others = {
        ("Top", "Env"): "in_context_of",
        ("Why", "Scope"): "in_context_of",
        ("Leak", "Top"): "challenges",
    }
    assert links(case) == dict.fromkeys(supports, "supported_by") | others
    top = case.nodes["Top"]
    assert (top.text, top.url, top.undeveloped) == (
        "It is safe: truly",
        "https://example.org/a_(b)",
        True,
    )
    assert case.nodes[valve].text == "The valve f(x) holds (as agreed)"
    assert (case.nodes["Leak"].type, case.nodes["Pump"].metadata) == (
        "counter-solution",
        {"options": ["assumed"]},
    )
    assert [d.line for d in case.diagnostics if d.code == "not-represented"] == [8, 10, 12]


@pytest.mark.parametrize(
    "ending", ["x.{defeated}", "x {defeated} {axiomatic}", "x {Defeated needssupport} (a.pdf)"]
)
def test_an_ltac_defeat_is_never_lost(tmp_path, ending):
    assert load(tmp_path, f"- Claim G: {ending}").nodes["G"].defeated


def test_a_misspelt_ltac_option_is_reported(tmp_path):
    assert (
        "Did you mean 'defeated'?"
        in load(tmp_path, "- Claim G: x {defeted}").diagnostics[0].message
    )


def defeated(case):
    return {name for name, node in case.nodes.items() if node.defeated}


class TestDefeaters:
    @pytest.mark.parametrize("overlay", ["", ", defeated: true"])
    def test_a_defeated_claim_meets_no_target(self, tmp_path, overlay):
        case = load(
            tmp_path,
            "format: 1\ninclude: other.yaml\n"
            f"nodes: {{G1: {{belief: {{pfd: 1e-4}}, target: {{pfd: 1e-3}}{overlay}}}}}",
            other="- Claim G1: The pump stops\n  - Evidence D1: It ran on in the last trial {defeater}",
        )
        result = claimbound.evaluate(case)
        assert (result["G1"].pfd, result.verdict, result.challenged) == (1, "not-met", True)
        assert (links(case), result.diagnostics) == ({("D1", "G1"): "challenges"}, ())

    @pytest.mark.parametrize(
        ("beneath", "expected"),
        [
            (["- Claim D: x {Defeater}"], "G"),
            (["- Claim D: x {counter}"], ""),
            (["- Claim D: x {defeater, defeated}"], "D"),
            (["- Claim D: x {defeater}", "  - Evidence E: x {defeater}"], "D"),
            (["- Claim D: x {defeater}", "  - Evidence E: x {counter}"], "G"),
            (["- Claim D: x {defeater}", "  - Claim E: x {defeater, defeated}"], "GE"),
            (
                ["- Claim D: {defeater}", "  - Claim E: {defeater}", "    - Claim F: {defeater}"],
                "GE",
            ),
            (["- Claim D: x {defeater, defeated}", "- Claim E: x {defeater}"], "GD"),
            (["- Evidence E: x", "  - Claim D: x {defeater}"], "E"),
            (["- Assumption A: x", "  - Evidence D: x {defeater}"], "A"),
            (["- Relation R: {defeater}", "  - Evidence D: x"], "G"),
            (["- Relation R: it ran on {defeater}"], "G"),
            (["- Relation R: it ran on {defeater, defeated}"], ""),
            (["- Relation R: {defeater}", "  - Evidence D: x {defeated}"], "D"),
            (["- Relation R: {defeater, defeated}", "  - Evidence D: x"], ""),
            (["- Relation R: {counter}", "  - Evidence D: x {defeater}"], "G"),
            (["- Claim H: x", "  - Evidence E: x", "- Link E {defeater}"], "G"),
            (["- Claim H: x", "  - Evidence E: x", "- Link E {defeater, defeated}"], ""),
            (["- Claim H: x", "  - Evidence E: x {defeated}", "- Link E {defeater}"], "E"),
            # Two that defeat each other: nothing shows that the first is defeated.
            (
                ["- Claim D: x {defeater}", "  - Claim E: x {defeater}", "    - Link D {defeater}"],
                "G",
            ),
        ],
    )
    def test_what_is_defeated(self, tmp_path, beneath, expected):
        assert defeated(load(tmp_path, "\n  ".join(["- Claim G: x", *beneath]))) == set(expected)

    def test_a_package_that_is_a_defeater_defeats_what_cites_it(self, tmp_path):
        case = load(tmp_path, "- Claim G: x\n  - Claim ^D\n\n- Claim D: x {defeater}")
        assert (defeated(case), links(case)) == ({"G"}, {("D", "G"): "challenges"})

    def test_a_plain_link_to_a_defeater_is_reported(self, tmp_path):
        text = "- Claim G: x\n  - Claim H: x\n    - Evidence D: x {defeater}\n  - Link D"
        case = load(tmp_path, text)
        assert defeated(case) == {"H"}
        assert ("not-represented", 4) in [(found.code, found.line) for found in case.diagnostics]


@pytest.mark.parametrize("ending", ["{defeater}.", "{defeater} # new", "{Defeated} since May"])
def test_an_option_that_does_not_end_its_line_is_flagged(tmp_path, ending):
    case = load(tmp_path, f"- Claim G1: It stops\n  - Evidence D1: It ran on {ending}\n")
    assert [found.line for found in case.diagnostics if "end of the line" in found.message] == [2]


def test_options_that_ltac_defines_are_read_in_silence():
    assert claimbound.load(IMPORTS / "asserted.ltac").diagnostics == ()
    assert defeated(claimbound.load(IMPORTS / "defeater.ltac")) == {"G1"}


class TestWithoutIds:
    def test_the_same_words_do_not_clash(self):
        case = claimbound.load(IMPORTS / "no-ids.ltac")
        urls = {name: node.url for name, node in case.nodes.items() if node.url}
        assert (urls, case.diagnostics) == ({"Rig test": "a.pdf", "Rig test 2": "b.pdf"}, ())

    def test_one_document_is_one_node(self, tmp_path):
        text = (IMPORTS / "no-ids.ltac").read_text().replace("b.pdf", "a.pdf")
        assert load(tmp_path, text).graph.in_degree("Rig test") == 2

    def test_a_stated_id_in_any_file_keeps_its_name(self, tmp_path):
        one, two = "- Claim G: g\n  - Evidence: E\n  - Link E", "- Evidence E: stated"
        case = load(tmp_path, "format: 1\ninclude: [one.yaml, two.yaml]", one=one, two=two)
        assert (case.nodes["G"].supported_by, case.nodes["E"].text) == (("E 2", "E"), "stated")

    def test_a_link_to_repeated_words_is_refused(self, tmp_path):
        text = "- Claim G: g\n  - Claim: x\n  - Claim: x\n  - Link x"
        assert codes(errors_of(load, tmp_path, text)) == ["clashing-id"]


class TestAcrossFiles:
    @pytest.mark.parametrize("order", [1, -1])
    def test_a_citation_resolves(self, order):
        files = [str(IMPORTS / f"cite-elsewhere{end}.ltac") for end in ("", "-2")]
        case = claimbound.from_dict({"include": files[::order]})
        assert (set(links(case)), case.diagnostics) == ({("G1", "Valve"), ("Valve", "E1")}, ())

    def test_a_citation_of_nothing_is_refused(self):
        [error] = errors_of(claimbound.load, IMPORTS / "cite-elsewhere.ltac")
        assert (error.code, error.line) == ("unknown-id", 2)

    @pytest.mark.parametrize(
        ("cites", "other", "expected"),
        [
            ("- Claim ^D", "- Claim D: x {defeater}", "G"),
            ("- Claim ^D", "- Claim D: x {defeater}\n  - Claim E: x {defeater}", "D"),
            ("- Link D {defeater}", "format: 1\nnodes: {D: {Type: Claim}}", "G"),
            ("- Link D {defeater}", "format: 1\nnodes: {D: {type: goal, defeated: yes}}", "D"),
            ("- Claim ^G2\n    - Evidence E: x {defeater}", "G2: {undeveloped: true}", ["G2"]),
        ],
    )
    def test_a_defeat_is_kept(self, tmp_path, cites, other, expected):
        top = "format: 1\ninclude: [one.yaml, two.yaml]"
        case = load(tmp_path, top, one=f"- Claim G: x\n  {cites}", two=other)
        assert defeated(case) == set(expected)
