"""The page in a real browser."""

import json
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import REFERENCE, SIZEWELL, run

CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
expect.set_options(timeout=20_000)  # a busy machine is slow, not wrong


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, server):
    page, trouble = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on("pageerror", trouble.append)
    page.on(
        "request",
        lambda r: r.url.startswith((server.url, "data:", "blob:")) or trouble.append(r.url),
    )
    page.goto(server.url)
    expect(page.locator("#verdict")).to_have_text("Every target is met.")
    yield page
    page.close()
    assert trouble == []
    assert server.case.read_bytes() == SIZEWELL.read_bytes()


def choose(page, name):
    page.get_by_role("button", name="Fit").click()
    page.locator(f'[data-node="{name}"]').click()
    expect(page.locator("#node-title")).to_contain_text(f"{name}:")


def type_in(page, label, text):
    field = page.get_by_role("textbox", name=label, exact=True)
    field.fill(text)
    field.press("Enter")


def top(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")
    return json.loads(page.locator("#claim").get_attribute("data-top"))


def evaluated(*settings):
    options = [word for setting in settings for word in ("--set", setting)]
    return json.loads(run("evaluate", SIZEWELL, "--json", *options).stdout)["nodes"]["G1"]


def shapes(page):
    return page.eval_on_selector_all(
        ".shape", "all => all.map(s => JSON.stringify(s.getBoundingClientRect()))"
    )


def test_a_slider_gives_what_evaluate_gives_with_no_new_layout(page):
    choose(page, "Sn9")
    before, layout = (
        top(page),
        page.eval_on_selector_all(".shape", "all => all.map(s => s.getBBox().x)"),
    )
    page.get_by_role("slider", name="demands slider").fill("60")
    demands = page.get_by_role("textbox", name="demands", exact=True).input_value()
    assert top(page) == evaluated(f"Sn9.evidence.demands={demands}") != before
    assert page.eval_on_selector_all(".shape", "all => all.map(s => s.getBBox().x)") == layout
    expect(page.locator('[data-node="Sn9"]')).to_contain_text(demands)
    expect(page.locator("#difference")).to_contain_text("pfd was 1.22e-5")


def test_striking_out_flips_the_verdict_and_reset_restores_it(page):
    choose(page, "A2")
    page.get_by_label("Strike this out").check()
    expect(page.locator("#verdict")).to_have_text("The target is NOT MET at G1.")
    expect(page.locator('[data-node="G1"]')).to_contain_text("NOT MET")
    page.get_by_role("button", name="Reset").click()
    expect(page.locator("#verdict")).to_have_text("Every target is met.")
    expect(page.get_by_label("Strike this out")).not_to_be_checked()


def test_a_downloaded_scenario_runs_and_the_report_holds_it(page, tmp_path):
    choose(page, "S1")
    page.get_by_role("combobox", name="dependence").select_option("unknown")
    choose(page, "A1")
    type_in(page, "confidence", "99.9%")
    shown = top(page)
    page.get_by_role("button", name="Scenarios", exact=True).click()
    type_in(page, "Scenario name", "<b>no: diversity</b>")
    expect(page.locator("#comparison")).to_contain_text("<b>no: diversity</b>: G1 is now NOT MET")
    page.get_by_label("Form of the report").select_option("html")
    for button, name in (("Scenarios file", "scenarios.yaml"), ("Report", "report.html")):
        with page.expect_download(timeout=120_000) as download:
            page.get_by_role("button", name=button, exact=True).click()
        download.value.save_as(tmp_path / name)
    output = json.loads(run("what-if", SIZEWELL, tmp_path / "scenarios.yaml", "--json").stdout)
    assert output["scenarios"]["<b>no: diversity</b>"]["nodes"]["G1"] == shown
    assert "S1.combine.dependence = unknown" in (tmp_path / "report.html").read_text(
        encoding="utf-8"
    )


def test_the_certificate_is_of_the_case_as_changed(page, tmp_path):
    choose(page, "A2")
    type_in(page, "confidence", "0.5")
    shown = top(page)
    page.get_by_role("button", name="Scenarios", exact=True).click()
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("button", name="Certificate").click()
    content, written = download.value.path().read_bytes(), tmp_path / "proof.json"
    assert json.loads(content)["claims"]["G1"]["pfd"] == shown["pfd"]
    assert run("certify", SIZEWELL, "--set", "A2.confidence=0.5", "-o", written).exit_code == 0
    assert content == written.read_bytes()


def test_an_invalid_value_shows_its_diagnostic_and_no_stale_figure(page):
    choose(page, "A2")
    type_in(page, "confidence", "99")
    expect(page.get_by_role("alert")).to_contain_text("Did you mean 0.99 or 99%?")
    expect(page.locator("#verdict")).to_be_hidden()
    expect(page.locator('[data-node="G1"] .numbers')).to_be_hidden()
    assert "e-5" not in page.locator("header").inner_text() + page.locator("aside").inner_text()


def test_a_late_reply_never_overwrites_a_newer_one(page):
    choose(page, "A2")
    top(page)
    held = []
    page.route("**/api/evaluate", lambda route: route.continue_() if held else held.append(route))
    type_in(page, "confidence", "0.5")
    type_in(page, "confidence", "0.95")
    page.wait_for_timeout(300)
    held[0].continue_()
    assert top(page) == evaluated("A2.confidence=0.95")


def test_the_solver_and_the_curve(page):
    choose(page, "Sn5")
    page.get_by_role("button", name="What would it take?").first.click()
    page.get_by_role("button", name="Use 6").click()
    assert top(page) == evaluated("Sn5.evidence.demands=6")
    page.get_by_role("button", name="Curve").first.click()
    expect(page.get_by_alt_text("The top figure against demands")).to_be_visible()


def test_search_collapse_pan_and_zoom_by_keyboard(page):
    page.get_by_role("searchbox").fill("pps")
    page.keyboard.press("Enter")
    expect(page.locator("#node-title")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator('[data-node="Sn3"]')).to_have_count(0)
    page.get_by_role("searchbox").fill("object code")
    page.keyboard.press("Enter")
    expect(page.locator('[data-node="Sn3"]')).to_be_in_viewport()
    expect(page.locator("#node-title")).to_be_focused()
    page.locator("#diagram").focus()
    for key in ("ArrowLeft", "+", "0"):
        before = shapes(page)
        page.keyboard.press(key)
        assert shapes(page) != before
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#node-title")).to_contain_text("G1:")


def test_edits_to_the_file_are_picked_up(page, server):
    original = server.case.read_bytes()
    try:
        server.case.write_bytes(original.replace(b"confidence: 0.999999", b"confidence: 2"))
        expect(page.get_by_role("alert")).to_contain_text("confidence-range")
        edited = original.replace(b"confidence: 0.999999", b"confidence: 0.9")
        server.case.write_bytes(edited.replace(b"The reactor is tripped", b"<img src=x> &amp;"))
        expect(page.locator("#verdict")).to_contain_text("NOT MET")
        expect(page.locator("#node-title")).to_contain_text("<img src=x> &amp;")
        expect(page.locator("img")).to_have_count(0)
    finally:
        server.case.write_bytes(original)


@contextmanager
def serving(server, name):
    original = server.case.read_bytes()
    try:
        shutil.copy(REFERENCE / "real-cases" / f"{name}.yaml", server.case)
        yield
    finally:
        server.case.write_bytes(original)


def save(page, name):
    page.locator('[data-panel="scenarios-panel"]').click()
    type_in(page, "Scenario name", name)


def test_a_reload_keeps_the_work_and_says_so_and_an_edit_drops_none_of_it(page, server):
    choose(page, "A2")
    type_in(page, "confidence", "0.5")
    save(page, "doubted")
    page.reload()
    assert top(page) == evaluated("A2.confidence=0.5")
    expect(page.locator("#in-force")).to_contain_text("not the file's figures")
    with serving(server, "plain-claims"):
        expect(page.locator("#scenarios")).to_contain_text("Does not fit")
        page.reload()
        expect(page.locator("#in-force")).to_contain_text("1 change, not applied")
        expect(page.locator("#claim")).to_have_text("No figures")
        expect(page.locator('[data-node="C1"] .numbers')).to_have_count(1)
        expect(page.locator('[data-node="C1"] .numbers')).to_be_hidden()
    expect(page.locator("#comparison")).to_contain_text("doubted: G1 is now NOT MET")


def test_another_case_on_the_same_port_gets_nothing_of_the_last(page, server, tmp_path):
    choose(page, "A2")
    type_in(page, "confidence", "0.5")
    save(page, "doubted")
    # The same content, so that the changes would fit if they leaked.
    aside = server.case.rename(server.case.with_name("aside.yaml"))
    try:
        server.case.symlink_to(shutil.copy(SIZEWELL, tmp_path))
        expect(page.locator("#in-force")).to_contain_text("No changes.")
        expect(page.locator("#scenarios li")).to_have_count(0)
    finally:
        aside.replace(server.case)
    expect(page.locator("#scenarios")).to_contain_text("doubted")


def test_damaged_or_blocked_storage_is_reported_and_the_page_works_on(page):
    save(page, "none")
    page.evaluate("localStorage.setItem(localStorage.key(0), '[[1, null]]')")
    page.add_init_script(
        "Object.defineProperty(window, 'sessionStorage', {get() { throw new Error('blocked') }})"
    )
    page.reload()
    expect(page.locator("#storage")).to_contain_text("damaged")
    choose(page, "A2")
    type_in(page, "confidence", "0.5")
    expect(page.locator("#verdict")).to_contain_text("NOT MET")
    expect(page.locator("#storage")).to_contain_text("cannot keep your changes")


def test_a_changed_control_never_folds_away(page):
    choose(page, "RODS")
    page.get_by_role("button", name="More controls").click()
    type_in(page, "own confidence", "0.9")
    page.get_by_role("button", name="More controls").click()
    expect(page.get_by_role("textbox", name="own confidence")).to_be_visible()
    expect(page.get_by_role("textbox", name="floor")).to_be_hidden()


def test_a_floor_typed_in_gives_the_figure_that_was_offered(page, server):
    with serving(server, "whole-failed"):
        expect(page.locator("#claim")).to_have_text("G1: pfd ≤ 1")
        offered = page.get_by_role("row", name="floor 1e-7").get_by_role("cell").nth(1).inner_text()
        type_in(page, "floor", "1e-7")
        expect(page.locator("#claim")).to_have_text(f"G1: {offered}")
        expect(page.locator("#explanation")).not_to_contain_text("What you can do")


def test_a_plain_claim_can_be_doubted_and_the_doubt_taken_back(page, server):
    with serving(server, "plain-claims"):
        expect(page.locator("#claim")).to_have_text("G1: confidence ≥ 0.64")
        choose(page, "C1")
        type_in(page, "own confidence", "80%")
        expect(page.locator("#claim")).to_have_text("G1: confidence ≥ 0.44")
        expect(page.locator("#verdict")).to_contain_text("NOT MET")
        assert "pfd" not in page.locator("aside").text_content()
        type_in(page, "own confidence", "")
        expect(page.locator("#claim")).to_have_text("G1: confidence ≥ 0.64")
