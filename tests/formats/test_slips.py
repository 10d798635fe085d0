"""What YAML reads otherwise than it was meant is reported, and ordinary files stay quiet."""

import textwrap

import pytest

import claimbound
from tests.support import EXAMPLES, codes, errors_of, run

HEAD = """\
format: 1
title: Réacteur 😀
nodes:
  G1: {type: goal, belief: {pfd: 1e-4}, in_context_of: A1, supported_by: Sn1}
  Sn1: {type: solution, evidence: {demands: 5000, failures: 3}}
  A1:
    type: assumption
"""
GSN = "G1:\n  text: Holds\n  supportedBy: [Sn1]\nSn1:\n"


def written(tmp_path, text, name="case.yaml"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


def native(tmp_path, keys):
    """The keys are those of A1, from line 8."""
    return claimbound.load(written(tmp_path, HEAD + textwrap.indent(keys, "    ") + "\n"))


def placed(diagnostics):
    return [(found.code, found.line) for found in diagnostics]


SWALLOWED = [
    "confidence: 0.9",
    "Confidence: 90%  # from the review",
    "confidence:0.9",
    "confidence:\u00a00.9",
    "confidence: {successes: 8, projects: 10}",
    "defeated: yes",
    "challenges: G1",
    "challenges: Pump",
    "supported_by:\n- pump",
    "evidence:\n  demands: 10\n  failures: 1",
    "target: {pfd: 1e-3}",
    "combine: 1oo2",
    "claim_limit: 1e-4",
    "subsystem: Channel A",
    "include: doubts.yaml",
    "CG1:\n  type: counter-goal\n  text: Wrong rig\n  challenges: Sn1",
    "rig: {type: assumption, text: The rig is right}",
]


@pytest.mark.parametrize("opening", ["text: >", "text: |-", "url: |"])
@pytest.mark.parametrize("lines", SWALLOWED)
def test_a_key_inside_text_is_reported_at_its_line(tmp_path, opening, lines):
    case = native(tmp_path, f"{opening}\n  Profile is right\n{textwrap.indent(lines, '  ')}")
    assert placed(case.diagnostics) == [("swallowed-key", 10)]
    assert f"'{lines.partition(':')[0]}'" in case.diagnostics[0].message


@pytest.mark.parametrize(
    ("keys", "code", "line"),
    [
        ("text: Profile is right\n  confidence:0.9", "swallowed-key", 9),
        ('text: "Profile is right\nconfidence: 0.9\nof the"', "swallowed-key", 9),
        ("metadata:\n  owner: Ann\n  confidence: 0.9", "swallowed-key", 10),
        ("metadata:\n  review:\n    defeated: true", "swallowed-key", 10),
        ("metadata:\n  note: >\n    Seen\n    confidence: 0.9", "swallowed-key", 11),
        ("metadata:\n  CG1: {type: counter-goal, challenges: Sn1}", "swallowed-key", 9),
        ("text: Pump #2 is running", "cut-text", 8),
        ("text: Run # 4 is typical", "cut-text", 8),
        ("text: The # of demands is right", "cut-text", 8),
        ("text: Pump\n  and valve #B7", "cut-text", 9),
        ("metadata:\n  ticket: #123", "cut-text", 9),
        ("text:", "blank-value", 8),
        ("text: ''", "blank-value", 8),
        ("text: ' \u200b'", "blank-value", 8),
        ("text: >\nurl: a.pdf", "blank-value", 8),
        ("challenges:", "blank-value", 8),
        ("defeated_links:  # G1", "blank-value", 8),
        ('url: "docs\\new.pdf"', "backslash-in-quotes", 8),
        ('text: "See C:\\temp"', "backslash-in-quotes", 8),
        ("subsystem: Pump\u200b A", "invisible-character", 8),
    ],
)
def test_a_slip_is_reported_at_its_line(tmp_path, keys, code, line):
    assert placed(native(tmp_path, keys).diagnostics) == [(code, line)]


@pytest.mark.parametrize(
    "keys",
    [
        "text: |\n  Note: it holds.\n  Confidence: high\n  Evidence: the report\n  Type: B",
        "text: |\n  Challenges: none\n  Target: 1e-4 per demand\n  Supported by: the vendor",
        "text: |\n  Evidence:\n  - the report\n  Results:\n    Demands: 5000\n  URL: http://a.b",
        "text: |\n  Listed\n  \u00a0\u00a0Remarque\u00a0: pump #2\n  H1:\n    Fire: unlikely",
        "confidence: 0.9\ntext: |\n  Agreed at review.\n  Confidence: 0.9",
        'text: "Profile is right\n  confidence: 0.9"',
        "text: 'Pump #2'\nconfidence: 0.9 #2nd review",
        "text: Right # to be reworded\nurl: http://a.b/c#d   #old",
        "text: Option\nchallenges: []",
        "metadata: {confidence: high, evidence: a.pdf, type: B, url: x, target: 2027, mission: Mars}",
        "metadata:\n  build: 12 #nightly\n  hazards: {H1: {text: Fire}}\n  doc: {type: evidence}",
        'text: "One\\ntwo, in C:\\\\temp"',
    ],
)
def test_ordinary_prose_comments_and_metadata_are_quiet_and_stay_so(tmp_path, keys):
    case = native(tmp_path, keys)
    assert case.diagnostics == ()
    for name in ("first.yaml", "next.gsn.yaml", "next.json", "last.yaml"):
        claimbound.convert(case, tmp_path / name)
        case = claimbound.load(tmp_path / name)
        assert case.diagnostics == ()


def test_the_examples_and_the_starter_are_quiet(tmp_path):
    run("new", tmp_path)
    for path in [tmp_path / "case.yaml", *EXAMPLES.glob("*.yaml")]:
        if "scenarios" not in path.name:
            assert claimbound.load(path).diagnostics == ()


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (GSN + "  text: Test\n\n  CG1:\n    text: Other brake\n    challenges: Sn1\n", "swallowed-key", 7),
        (GSN + "  text: Test\n  A1:\n    text: Dry\n", "swallowed-key", 6),
        (GSN + "  text: |\n    Test\n    A1:\n      text: Dry\n", "swallowed-key", 7),
        (GSN + "  text: |\n    Test\n    defeatedRelation: G1\n", "swallowed-key", 7),
        (GSN + "  note: >\n    Seen\n    defeated: true\n", "swallowed-key", 7),
        (GSN + "  acp:\n    ACP1: G1\n    defeated: true\n", "swallowed-key", 7),
        ("module:\n  name: M\n  CG1: {challenges: G1}\n" + GSN, "swallowed-key", 3),
        ("module:\n  name: M\n  uses:\n" + GSN, "blank-value", 3),
        (GSN + "  text: Test #4\n", "cut-text", 5),
        (GSN + "  text:\n", "blank-value", 5),
        (GSN + "  {text: Tested, mostly}\n", "not-represented", 5),
        (HEAD + "metadata:\n  by: Ann\n  CG1: {type: counter-goal, challenges: G1}\n", "swallowed-key", 10),
        (HEAD.replace("Réacteur 😀", ">\n  T\n  mission: {demands: 9}"), "swallowed-key", 4),
    ],
)  # fmt: skip
def test_slips_in_gsn2x_and_at_the_top_level(tmp_path, text, code, line):
    assert placed(claimbound.load(written(tmp_path, text)).diagnostics) == [(code, line)]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("CG1:\n  type: counter-goal", "looks like a node"),
        ("text:\n  confidence: 0.9", "indent it less"),
        ("confidence: >99%", "'>' starts a block"),
        ("confidence: > 0.99", "'>' starts a block"),
        ("metadata: {a: >99%}", "'>' starts a block"),
        ("confidence: '>99%'", "'>' is not part of a number"),
        ("confidence: ≥0.99", "'≥' is not part of a number"),
        ("confidence: ~0.9", "'~' is not part of a number"),
        ("claim_limit: <1e-3", "'<' is not part of a number"),
        ("confidence: 0.9\u200b", "zero-width space"),
        ("confidence:\u00a00.9", "non-breaking space"),
        ("confidence:\u00a00.9\ntext: a", "non-breaking space"),
        ("confi\u200bdence: 0.9", "zero-width space"),
        ("challenges: G1\u200b", "zero-width space"),
        ("defeated: true\ufeff", "zero-width"),
        ('url: "C:\\Users\\ann"', "backslash"),
        ('url: "C:\\docs"', "backslash"),
        ('evidence: {log: "rig\\tests.csv"}', "backslash"),
        ("metadata: {a: Pump #2}\ntext: b", "' #' starts a comment"),
    ],
)
def test_an_error_names_its_cause(tmp_path, keys, cause):
    assert any(cause in found.message for found in errors_of(native, tmp_path, keys))


@pytest.mark.parametrize("space", ["\u00a0", "\u2003", "\u3000", "\u200b"])
@pytest.mark.parametrize("indent", ["    ", "  ", "\n  "])
def test_an_odd_space_in_indentation_is_named(tmp_path, space, indent):
    odd = indent.replace("  ", space * 2)
    with pytest.raises(claimbound.CaseError, match=f"U\\+{ord(space):04X}"):
        claimbound.load(written(tmp_path, HEAD.replace(indent, odd)))


def test_an_escape_in_an_included_path_is_named(tmp_path):
    path = written(tmp_path, HEAD + 'include: ["parts\\new.yaml"]\n')
    assert "backslash-in-quotes" in codes(errors_of(claimbound.load, path))


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("S:\n  A1.text: >\n    Doubted\n    A1.confidence: 0.5\n", "swallowed-key", 4),
        (
            "S:\n  A1.text: >\n    Doubted\n    Next:\n      Sn1.defeated: true\n",
            "swallowed-key",
            5,
        ),
        ("S:\n  A1.metadata:\n    by: Ann\n    Sn1.defeated: true\n", "swallowed-key", 4),
        ("S:\n  A1.text: Pump #2\n", "cut-text", 2),
        ("S:\n  G1.in_context_of:\n", "blank-value", 2),
    ],
)
def test_slips_in_scenarios_reach_the_user(tmp_path, text, code, line):
    case, scenarios = written(tmp_path, HEAD), written(tmp_path, text, "s.yaml")
    assert f"{scenarios}:{line}: warning[{code}]" in run("what-if", case, scenarios).stderr
    reported = run("report", case, "--scenarios", scenarios, "-o", tmp_path / "r.html")
    assert f"{scenarios}:{line}: warning[{code}]" in reported.stderr
    assert "Warnings about the scenarios" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_doubts_about_a_scenarios_files_encoding_are_kept(tmp_path, monkeypatch):
    doubt = claimbound.Diagnostic("bad-encoding", "guessed.", "warning")
    monkeypatch.setattr(
        "claimbound.formats.native.scenarios.decode", lambda content, _: (content.decode(), [doubt])
    )
    scenarios = written(tmp_path, "S: {A1.confidence: 0.5}", "s.yaml")
    assert doubt in claimbound.what_if(native(tmp_path, ""), scenarios).diagnostics


def test_a_scenario_inside_another_is_refused(tmp_path):
    text = "One:\n  A1.confidence: 0.5\n  Two:\n    Sn1.defeated: true\n"
    [error] = errors_of(claimbound.what_if, native(tmp_path, ""), written(tmp_path, text, "s.yaml"))
    assert (error.line, "another scenario" in error.message) == (3, True)


@pytest.mark.parametrize(
    "value", ["+1", "'+1'", "+0", "-0", "-1", "+ 1", "+10%", "x2", "2x", "*2", "×2", "+=1", "/2"]
)
def test_a_relative_value_is_refused(tmp_path, value):
    case = written(tmp_path, HEAD)
    scenarios = written(tmp_path, f"S:\n  Sn1.evidence.failures: {value}\n", "s.yaml")
    for arguments in (
        ["what-if", case, scenarios],
        ["evaluate", case, "--set", f"Sn1.evidence.failures={value}"],
    ):
        ran = run(*arguments)
        assert (ran.exit_code, "never relative" in ran.stderr) == (2, True)


def test_a_sign_is_refused_only_where_it_could_mean_a_change(tmp_path):
    path = written(tmp_path, HEAD.replace("failures: 3", "failures: +3"))
    case = claimbound.change(
        claimbound.load(path), {"Sn1.evidence.demands": "1e+3", "A1.text": "+1"}
    )
    evidence = case.nodes["Sn1"].evidence
    assert (evidence.demands, evidence.failures, case.nodes["A1"].text) == (1000, 3, "+1")
    whole = {"Sn1.evidence": {"demands": 10, "failures": "+1"}}
    assert codes(errors_of(claimbound.change, case, whole)) == ["relative-change"]
    assert "never relative" in run("check", path, "--set", "Sn1.evidence.failures+=1").stderr
