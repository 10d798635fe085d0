"""`sha256` pins the local file that a node cites."""

import os

import pytest

import claimbound
from claimbound.render.report.citations import cited_files
from claimbound.web.watching import WatchedCase
from tests.formats.samples import ENDINGS, assert_survives, load
from tests.support import case_of, codes, errors_of, part, run

# FIPS 180-2 gives this for "abc".
ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
CASE = """\
format: 1
nodes:
  G: {type: goal, supported_by: [P, Q], target: {pfd: 0.1}}
  P: {type: goal, belief: {pfd: 0.01}, supported_by: Sn}
  Q: {type: goal, belief: {pfd: 0.01}}
  Sn:
    type: solution
    url: "URL"
    sha256: HASH
"""


@pytest.fixture
def cited(tmp_path):
    (tmp_path / "rig test.txt").write_bytes(b"abc")
    return tmp_path / "rig test.txt"


def pinning(tmp_path, url="rig test.txt", sha256=ABC):
    return load(tmp_path, CASE.replace("URL", url).replace("HASH", sha256))


def challenged(case):
    return {name for name, found in claimbound.evaluate(case).items() if found.challenged}


@pytest.mark.parametrize("url", ["rig test.txt", "./rig%20test.txt#page=2", "FILE"])
def test_a_changed_or_missing_file_challenges_what_is_above(tmp_path, cited, url):
    url = url.replace("FILE", cited.as_uri())
    case = pinning(tmp_path, url, ABC.upper())
    assert (challenged(case), case.diagnostics) == (set(), ())
    for harm, word in ((lambda: cited.write_bytes(b"abd"), "changed"), (cited.unlink, "missing")):
        harm()
        case = pinning(tmp_path, url)
        [found] = case.diagnostics
        assert (found.code, found.line, word in found.message) == ("broken-pin", 9, True)
        assert challenged(case) == {"G", "P", "Sn"}


def test_the_commands_say_why(tmp_path):
    pinning(tmp_path)
    for command in ("evaluate", "explain"):
        said = " ".join(run(command, tmp_path / "case.txt").stdout.split())
        assert ("met, but challenged" in said, "pinned at Sn" in said) == (True, True)


def test_a_broken_pin_on_a_rebuttal_challenges_what_it_spared():
    case = case_of(
        G=part(0.1),
        CG={"type": "counter-goal", "challenges": "G", "defeated": True},
        R={"type": "counter-solution", "challenges": "CG", "url": "gone.txt", "sha256": ABC},
    )
    assert "G" in challenged(case)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs pipes and sparse files")
@pytest.mark.parametrize("url", [".", "pipe", "huge", os.devnull, "a%00b"])
def test_what_cannot_be_hashed_fails_the_check(tmp_path, url):
    os.mkfifo(tmp_path / "pipe")
    with (tmp_path / "huge").open("wb") as huge:
        huge.truncate(5 * 10**9)
    assert "G" in challenged(pinning(tmp_path, url))
    (tmp_path / "huge").unlink()


@pytest.mark.parametrize("url", ["", "https://example.org/a", "//example.org/a", "doi:10.1/a"])
def test_a_hash_with_no_local_file_is_not_checked(tmp_path, url):
    case = pinning(tmp_path, url)
    assert codes(case.diagnostics) == ["unchecked-hash"]
    assert "not checked" in list(cited_files(case))[-1].rows[0][2]


@pytest.mark.parametrize("sha256", ["", "''", ABC[1:], ABC[1:] + "g", "12", f"[{ABC}]"])
def test_a_malformed_hash_is_refused(tmp_path, sha256):
    assert [error.line for error in errors_of(pinning, tmp_path, sha256=sha256)] == [9]


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("sha256", [ABC, "0" * 64, "1" * 64, "1" * 61 + "e12"])
def test_a_pin_survives_conversion_into_another_folder(tmp_path, cited, ending, sha256):
    path = tmp_path / "out" / f"case{ending}"
    assert_survives(pinning(tmp_path, "rig test.txt#top", sha256), path)
    copy = claimbound.load(path)
    assert (copy.nodes["Sn"].url, copy.nodes["Sn"].sha256) == ("../rig test.txt#top", sha256)
    assert bool(challenged(copy)) == (sha256 != ABC)


@pytest.mark.parametrize(
    "inner", ["- Evidence Sn1: x (../rig test.txt)", "Sn1: {url: ../rig test.txt}"]
)
def test_a_url_is_relative_to_the_file_that_states_it(tmp_path, cited, inner):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "inner").write_text(inner)
    for url in ("", ", url: rig test.txt"):
        top = f"format: 1\ninclude: sub/inner\nnodes: {{Sn1: {{sha256: {ABC}{url}}}}}"
        assert load(tmp_path, top).pins["Sn1"].holds


@pytest.mark.parametrize(
    ("layer", "expected"),
    [(ABC, []), ("0" * 64, ["broken-pin"]), ("to do", ["not-represented"])],
)
def test_a_gsn2x_layer_of_that_name_still_opens(tmp_path, cited, layer, expected):
    case = load(tmp_path, f"G1: {{supportedBy: Sn1}}\nSn1: {{url: rig test.txt, sha256: {layer}}}")
    assert (codes(case.diagnostics), case.nodes["Sn1"].metadata) == (expected, {"sha256": layer})
    assert_survives(case, tmp_path / "out.gsn.yaml")


def test_a_report_lists_every_cited_file(tmp_path, cited):
    url = str(cited)
    case = case_of(
        G=part(0.1, supported_by=["A", "B", "C"], url="https://example.org"),
        A={"type": "solution", "url": url},
        B={"type": "solution", "url": url, "sha256": "0" * 64},
        C={"type": "solution", "url": f"{url}.gone"},
    )
    assert [row[2:] for row in list(cited_files(case))[-1].rows] == [
        ("not pinned", ABC),
        ("pinned, but has changed", ABC),
        ("not pinned, and is missing", ""),
    ]
    claimbound.report(case, tmp_path / "report.html")
    assert "not pinned, and is missing" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_page_notices_a_file_that_arrives_or_changes(tmp_path):
    pinning(tmp_path)
    watched = WatchedCase(lambda: claimbound.load(tmp_path / "case.txt"))
    for content in (b"abc", b"abcd", b"abc"):
        (tmp_path / "rig test.txt").write_bytes(content)
        assert watched.edition().baseline.challenged == (content != b"abc")


def test_a_pinned_case_is_certified_and_its_file_is_never_overwritten(tmp_path, cited):
    case = pinning(tmp_path)
    assert claimbound.verify(claimbound.certify(case), case)
    assert codes(errors_of(claimbound.certify, case, cited)) == ["unwritable-file"]
