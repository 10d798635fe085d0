"""Measures each speed target as a ratio, side by side in one run: python benchmarks/run.py"""

import compileall
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import inputs

SMALL = Path(__file__).resolve().parent / "two-routes.yaml"
EXAMPLES = SMALL.parent.parent / "examples"
SIZEWELL = EXAMPLES / "sizewell.yaml"
ARALIA = SMALL.parents[2] / "shared" / "peers" / "open-psa"
CLAIMBOUND = [sys.executable, "-m", "claimbound"]
FLOOR = (
    "import sys, numpy, networkx, pydantic, yaml; yaml.load(open(sys.argv[1]), yaml.CSafeLoader)"
)
CSV_PASS = "import csv, sys\nfor row in csv.reader(open(sys.argv[1], newline='')): pass"
ARRAYS = """
import time, numpy as np, claimbound
from scipy.optimize import minimize_scalar
demands = np.rint(np.geomspace(1, 1e6, 200_000))
def timed(work):
    start = time.perf_counter(); work(); return time.perf_counter() - start
def one(n):
    mean = lambda z: (5e-4 * 0.99 + z * 0.01 * (w := ((1 - z) / (1 - 5e-4)) ** n)) / (0.99 + 0.01 * w)
    minimize_scalar(lambda z: -mean(z), bounds=(5e-4, 1), method="bounded")
ours = min(timed(lambda: claimbound.worst_case_pfd([(5e-4, 0.99)], demands=demands)) for _ in range(5))
theirs = min(timed(lambda: [one(n) for n in demands[::400]]) for _ in range(5))
print(ours / 200_000, theirs / 500)
"""
SLOWEST = """
import sys, time, claimbound
from claimbound.web.controls import controls
case = claimbound.load(sys.argv[1])
def seconds(path):
    start = time.process_time()
    try:
        claimbound.solve(case, path)
    except claimbound.CaseError:
        return 0
    return time.process_time() - start
paths = [one["path"] for name in case.nodes for one in controls(case, name) if one.get("solvable")]
print(*sorted(paths, key=seconds)[-2:], sep="\\n")
"""
MOVE_SLIDER = """async () => {
    const slider = document.querySelector("input[type=range]"), times = [];
    const from = Number(slider.value);
    let wake;
    const observer = new MutationObserver(() => wake());
    observer.observe(document.body, { attributeFilter: ["aria-busy"] });
    for (let step = 0; step < 60; step++) {
        const start = performance.now();
        slider.value = from + (from < 20 ? 1 : -1) * (1 + (step % 20));
        slider.dispatchEvent(new Event("input"));
        while (document.body.ariaBusy !== "false") await new Promise((go) => (wake = go));
        await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
        times.push(performance.now() - start);
        // A refusal is quick, so it must not be timed as an answer.
        if (document.body.classList.contains("invalid")) throw new Error("the value was refused");
    }
    observer.disconnect();
    slider.value = from;
    return times;
}"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def once(command):
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):  # 1 is only a missed target
        raise SystemExit(f"failed: {command}")
    return Cost(
        time.perf_counter() - start,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    )


def costs(*commands, rounds=5):
    """The best of several rounds for each command, taken in turn so that all meet the same noise."""
    runs = [[once(command) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*runs, strict=True)]


def write(name, maker, *arguments):
    """In another process, since a child's peak memory starts from its parent's."""
    program = (
        f"import inputs, sys; open(sys.argv[1], 'w').write(inputs.{maker}({', '.join(arguments)}))"
    )
    subprocess.run(
        [sys.executable, "-c", program, Path(name).resolve()],
        cwd=Path(inputs.__file__).parent,
        check=True,
    )
    return name


def evaluate(path):
    return [*CLAIMBOUND, "evaluate", path]


def floor(path):
    return [sys.executable, "-c", FLOOR, path]


def row(work, target, measured, met=None):
    print(
        f"| {work} | {target} | {measured} | {'' if met is None else 'yes' if met else 'NO'} |",
        flush=True,
    )


def ratio(work, ours, theirs, most, of):
    row(
        work,
        f"≤ {most} × {of}",
        f"{ours / theirs:.2f} × ({ours:.2f} s, {theirs:.2f} s)",
        ours <= most * theirs,
    )


def arrays():
    ours, theirs = map(float, subprocess.check_output([sys.executable, "-c", ARRAYS]).split())
    measured = f"{theirs / ours:.0f} × ({ours * 1e6:.2f} µs, {theirs * 1e6:.0f} µs a point)"
    row(
        "200,000 bounds through `worst_case_pfd`",
        "≥ 100 × `minimize_scalar`",
        measured,
        theirs >= 100 * ours,
    )


def small_cases():
    vary = [
        "--vary",
        "Sn5.evidence.demands=10:1e6:300:log",
        "--vary",
        "PPS.belief.claims.1.confidence=0.7:1:300",
    ]
    sweep = [*CLAIMBOUND, "sweep", SMALL, *vary, "-o", "sweep.csv"]
    ladder, doubted = (
        write("ladder.yaml", "ladder", "60"),
        write("doubted.yaml", "assumptions", "50"),
    )
    small, base, *others = costs(
        evaluate(SMALL), floor(SMALL), sweep, evaluate(ladder), evaluate(doubted), rounds=9
    )
    ratio("`evaluate`, small case", small.seconds, base.seconds, 2, "floor")
    for work, cost, most in zip(
        (
            "300 × 300 `sweep` to CSV",
            "ladder of 60 diamonds",
            "50 doubted assumptions, each used twice",
        ),
        others,
        (2, 2, 2),
        strict=True,
    ):
        ratio(work, cost.seconds, small.seconds, most, "small case")
    example, swept = costs(
        evaluate(SIZEWELL), [SIZEWELL if part == SMALL else part for part in sweep], rounds=3
    )
    ratio("`evaluate`, Sizewell-style example", example.seconds, base.seconds, 2, "floor")
    ratio("the same sweep of that example", swept.seconds, example.seconds, 2, "`evaluate`")


def large_cases():
    large, larger = write("10k.yaml", "pairs", "2000"), write("100k.yaml", "pairs", "20000")
    context = write("context.yaml", "pairs", "2000", "in_context=True")
    claim = write("claim.yaml", "pairs", "2000", "claim=True")
    ours, base, shared, shared_base, claimed = costs(
        evaluate(large), floor(large), evaluate(context), floor(context), evaluate(claim)
    )
    ratio("`evaluate`, 10,000 nodes", ours.seconds, base.seconds, 1.5, "floor")
    row("its memory", "≤ 300 MB", f"{ours.megabytes:.0f} MB", ours.megabytes <= 300)
    ratio(
        "the same, with one more assumption in every channel's context",
        shared.seconds,
        shared_base.seconds,
        1.5,
        "floor",
    )
    ratio("the same, with a `target.claim` on the root", claimed.seconds, base.seconds, 4, "floor")
    ours, huge = costs(evaluate(large), evaluate(larger), rounds=3)
    ratio("`evaluate`, 100,000 nodes", huge.seconds, ours.seconds, 12, "10,000 nodes")
    growth = huge.megabytes / ours.megabytes
    row(
        "its memory",
        "≤ 12 × 10,000 nodes",
        f"{growth:.1f} × ({huge.megabytes:.0f} MB)",
        growth <= 12,
    )


def sensitivity():
    path = write("1k.yaml", "pairs", "200")
    ranked, plain = costs([*CLAIMBOUND, "sensitivity", path], evaluate(path), rounds=3)
    ratio("`sensitivity`, 1,000 nodes", ranked.seconds, plain.seconds, 10, "`evaluate`")


def reports():
    large, small = write("1k.yaml", "pairs", "200"), write("100.yaml", "pairs", "20")
    endings = ("html", "pdf", "docx")
    for case, size, base, of in (
        (large, "1,000", [*CLAIMBOUND, "draw", large, "-o", "drawn.svg"], "`draw`"),
        (small, "100", evaluate(small), "`evaluate`"),
    ):
        commands = [[*CLAIMBOUND, "report", case, "-o", f"report.{one}"] for one in endings]
        plain, *written = costs(base, *commands, rounds=3)
        for ending, cost in zip(endings, written, strict=True):
            ratio(f"`report` as .{ending}, {size} nodes", cost.seconds, plain.seconds, 8, of)
        most = max(cost.megabytes for cost in written)
        row("their memory, at most", "< 500 MB", f"{most:.0f} MB", most < 500)
    claimed = write("1k-claim.yaml", "pairs", "200", "claim=True")
    drawn, cost = costs(
        [*CLAIMBOUND, "draw", claimed, "-o", "drawn.svg"],
        [*CLAIMBOUND, "report", claimed, "-o", "report.pdf"],
        rounds=2,
    )
    row(
        "`report` as .pdf, 1,000 nodes with a `target.claim` on the root",
        "none",
        f"{cost.seconds / drawn.seconds:.1f} × `draw` ({cost.seconds:.1f} s), {cost.megabytes:.0f} MB",
    )


def examples():
    cases = [*EXAMPLES.glob("*.yaml"), *EXAMPLES.glob("*/case.yaml")]
    return sorted(case for case in cases if "scenarios" not in case.name)


def solving():
    """The slowest parameters of each example are found in this process, and then timed as commands."""
    found = []
    for case in examples():
        paths = subprocess.check_output(
            [sys.executable, "-c", SLOWEST, case], text=True
        ).splitlines()
        solves = [[*CLAIMBOUND, "solve", case, "--for", path] for path in paths]
        plain, *solved = costs(evaluate(case), *solves, rounds=3)
        name = case.relative_to(EXAMPLES)
        found += [(c.seconds, plain.seconds, p, name) for c, p in zip(solved, paths, strict=True)]
    ours, theirs, path, name = max(found, key=lambda one: one[0] / one[1])
    ratio(
        f"`solve`, at its slowest on any example: `{path}` of {name}", ours, theirs, 6, "`evaluate`"
    )


def planning():
    path = write("campaigns.yaml", "campaigns", "10")
    prices = [
        f"--cost=Sn{side}{k}={1 + (3 * k + 5 * (side == 'R')) % 7}"
        for k in range(10)
        for side in "LR"
    ]
    plan = [*CLAIMBOUND, "plan", path, *prices]
    # Finding that no plan will do exits 1, and is quick, so it must not be timed as a pass.
    subprocess.run(plan, stdout=subprocess.DEVNULL, check=True)
    planned, plain = costs(plan, evaluate(path), rounds=3)
    work = "`plan`, 20 campaigns, with a failure in each"
    ratio(work, planned.seconds, plain.seconds, 20, "`evaluate`")


def certificates():
    for work, case, most in (
        ("`verify`, Sizewell-style example", SIZEWELL, 5),
        (
            "`verify`, 1,000 nodes with a mission and a `target.claim`",
            write("1k-claim.yaml", "pairs", "200", "claim=True"),
            30,
        ),
    ):
        verify = [*CLAIMBOUND, "verify", "proof.json"]
        # A refusal exits 1, and is quick, so it must not be timed as a pass.
        for command in ([*CLAIMBOUND, "certify", case, "-o", "proof.json"], verify):
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        checked, plain = costs(verify, evaluate(case), rounds=3)
        ratio(work, checked.seconds, plain.seconds, most, "`evaluate`")


def logs():
    commands = []
    for rows in ("1_000_000", "1"):
        log = write(f"{rows}.csv", "log", rows)
        commands += [
            evaluate(write(f"{rows}.yaml", "case_with_log", repr(log))),
            [sys.executable, "-c", CSV_PASS, log],
        ]
    ours, bare, our_start, bare_start = (cost.seconds for cost in costs(*commands, rounds=7))
    ratio(
        "log of 1,000,000 rows with ids, less start-up",
        ours - our_start,
        bare - bare_start,
        3,
        "`csv.reader`",
    )


def page():
    """From moving a slider to the next frame drawn, in headless Chromium."""
    work = "one change on the what-if page"
    if not shutil.which("chromium"):
        return row(work, "", "Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        found = {case.relative_to(EXAMPLES): slider_times(browser, case) for case in examples()}
    for index, (measure, target) in enumerate((("median", "≤ 50"), ("95th centile", "< 100"))):
        worst, name = max((times[index], name) for name, times in found.items())
        met = worst < 100 if index else worst <= 50
        row(
            f"{work}, {measure} on the slowest example: {name}",
            f"{target} ms",
            f"{worst:.0f} ms",
            met,
        )


def slider_times(browser, case):
    """The median and 95th centile in the best of three rounds, for the node that matters most."""
    ranked = json.loads(subprocess.check_output([*CLAIMBOUND, "sensitivity", case, "--json"]))
    with subprocess.Popen(
        [*CLAIMBOUND, "serve", case], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            with browser.new_page() as tab:
                tab.goto(re.search(r"http://\S+", server.stdout.readline())[0])
                node = ranked["items"][0]["node"]
                tab.locator(f'[data-node="{node}"]').press("Enter")
                tab.locator("#node-title:focus").wait_for()
                rounds = [sorted(tab.evaluate(MOVE_SLIDER)) for _ in range(3)]
        finally:
            server.terminate()
    return min((times[30], times[56]) for times in rounds)


def scram():
    if not shutil.which("scram"):
        return row("2,000 independent parts with shared supplies", "", "scram is not installed")
    path = write("tree.yaml", "fault_tree", "200")
    once([*CLAIMBOUND, "convert", path, "-o", "tree.opsa.xml"])
    solve = ["scram", "--probability", "true", "--bdd", "tree.opsa.xml", "-o", "report.xml"]
    ours, theirs = costs(evaluate(path), solve, rounds=3)
    pfd = json.loads(subprocess.check_output([*evaluate(path), "--json"]))["nodes"]["Top"]["pfd"]
    exact = next(ElementTree.parse("report.xml").iter("sum-of-products")).get("probability")
    times = f"{ours.seconds / theirs.seconds:.1f} × `scram` ({ours.seconds:.2f} s, {theirs.seconds:.2f} s)"
    return row(
        "2,000 independent parts with shared supplies",
        "none",
        f"{times}; pfd {pfd:.6g} and {exact}",
    )


def industrial():
    trees = sorted(ARALIA.glob("*.xml"))
    work = f"`evaluate`, {len(trees)} Aralia fault trees in all"
    if trees and shutil.which("scram"):
        solve = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"]
        pairs = [costs(evaluate(tree), [*solve, tree]) for tree in trees]
        ours, theirs = (sum(cost.seconds for cost in side) for side in zip(*pairs, strict=True))
        ratio(work, ours, theirs, 5, "`scram`")
    else:
        row(work, "", "needs scram, and the trees")
    [given_up] = costs(evaluate(write("tangle.yaml", "tangle", "600")), rounds=2)
    seconds = given_up.seconds
    row(
        "a tree of 1,000 nodes that is too tangled to solve",
        "< 10 s",
        f"{seconds:.1f} s",
        seconds < 10,
    )


if __name__ == "__main__":
    groups = [
        arrays,
        small_cases,
        large_cases,
        sensitivity,
        reports,
        solving,
        planning,
        certificates,
        logs,
        scram,
        industrial,
        page,
    ]
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n"
    )
    # As in an installed package, whatever PYTHONDONTWRITEBYTECODE says.
    for package in ("claimbound", "claimcheck"):
        compileall.compile_dir(Path(find_spec(package).origin).parent, quiet=1)
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for group in groups:
            if group.__name__ in sys.argv[1:] or not sys.argv[1:]:
                group()
