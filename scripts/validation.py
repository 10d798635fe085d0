"""Sets claimbound's figures beside those that the papers publish."""

import csv
from pathlib import Path

import numpy as np
from scipy import optimize

import claimbound
from scripts import growth_table, iec_61508, later_papers, tightness

ROOT = Path(__file__).parent.parent


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def goal(belief, mission=None, evidence=None, **more):
    """The result for a case that is one goal."""
    nodes = {"G": {"type": "goal", "belief": belief, **more}}
    if evidence:
        nodes["G"]["supported_by"] = "Sn"
        nodes["Sn"] = {"type": "solution", "evidence": evidence | {"failures": 0}}
    return claimbound.evaluate(claimbound.from_dict({"mission": mission or {}, "nodes": nodes}))[
        "G"
    ]


def pinned_mean(claim, confidence, fault_free, demands):
    """Equation 12 of Bishop et al. (2011), which holds the middle mass at the claim."""
    values = np.stack(
        np.broadcast_arrays(0.0, claim, np.linspace(claim, claim + 5 / demands, 20001))
    )
    weights = (
        np.array([[fault_free], [confidence - fault_free], [1 - confidence]])
        * (1 - values) ** demands
    )
    return ((weights * values).sum(axis=0) / weights.sum(axis=0)).max()


def bishop_2011():
    rows = list(
        csv.DictReader((ROOT / "tests/reference/bishop-2011-tables.csv").read_text().splitlines())
    )
    cells, optimistic = {}, []
    for row in rows:
        claim, confidence, fault_free, demands, published = (
            float(row[key]) for key in list(row)[:5]
        )
        worst = claimbound.worst_case_pfd(
            [(claim, confidence)], fault_free=fault_free, demands=demands
        )
        differs = worst.bound - published > 1e-6
        ours = f"**{worst.bound:.6f}**" if differs else f"{worst.bound:.6f}"
        cells.setdefault(fault_free, {}).setdefault(int(demands), []).extend(
            [f"{published:.6f}", ours]
        )
        if differs:
            prior = ", ".join(
                f"{m:.2g} at {v:.4g}"
                for v, m in zip(worst.values, worst.masses, strict=True)
                if m > 0
            )
            optimistic.append(
                (worst.bound / published - 1, fault_free, confidence, int(demands), prior)
            )
    header = [
        "Demands",
        *(f"{who}, {c}" for c in ("90%", "95%", "99%") for who in ("Paper", "Here")),
    ]
    tables = "\n\n".join(
        f"### Table {number}: fault-free with chance {fault_free:g}\n\n"
        + table(header, [[demands, *row] for demands, row in by_demands.items()])
        for number, (fault_free, by_demands) in enumerate(cells.items(), 1)
    )
    priors = table(
        [
            "Fault-free",
            "Confidence",
            "Demands",
            "Above the paper by",
            "Prior that attains it (mass at pfd)",
        ],
        [[f"{a:g}", f"{c:g}", n, f"{excess:.1%}", prior] for excess, a, c, n, prior in optimistic],
    )
    long_runs = table(
        ["Demands", "Equation 12", "Worst case"],
        [
            [
                f"{n:,}",
                f"{pinned_mean(5e-4, 0.99, 0.5, n):.1e}",
                format(
                    claimbound.worst_case_pfd([(5e-4, 0.99)], fault_free=0.5, demands=n).bound,
                    ".1e",
                ),
            ]
            for n in (10_000, 50_000)
        ],
    )
    uniform, classical = (
        next(n for n in range(4590, 4620) if meets(n))
        for meets in (
            lambda n: (
                goal(
                    {"model": "beta", "a": 1, "b": 1},
                    evidence={"demands": n},
                    target={"claim": {"pfd": 1e-3, "confidence": 0.99}},
                ).verdict
                == "met"
            ),
            lambda n: claimbound.Observations("pfd", n, 0).classical_bound(0.99) <= 1e-3,
        )
    )
    worked = table(
        ["Figure", "Paper", "Here"],
        [
            [
                "Demands for 1e-3 at 99% (§1)",
                "4,602",
                f"{uniform:,} with a uniform prior, {classical:,} classically",
            ],
            [
                "Bound from 99.91% confidence in 1e-4 (§2.1)",
                "1e-3",
                f"{claimbound.worst_case_pfd([(1e-4, 0.9991)]).bound:.5g}",
            ],
        ],
    )
    return f"""\
## Bishop, Bloomfield, Littlewood, Povyakalo and Wright (2011)

{worked}

The tables give the worst-case mean pfd for a claim of 5e-4, held at three confidences.
{len(rows) - len(optimistic)} of the {len(rows)} means agree to 1e-6.
The other {len(optimistic)}, in bold, are optimistic in the paper, by up to {max(optimistic)[0]:.0%}.

{tables}

### The cells that differ

Each prior below satisfies the stated belief, and its posterior mean is the figure in bold, so the
published figure is not a worst case. To check one, weigh each mass by (1 − pfd)^demands and average.

{priors}

### Equation 12 in long campaigns

Equation 12 holds the middle mass at the claim. That is the worst case only while the demands number
less than about 1/claim. Beyond that, the worst prior moves the mass lower, where it survives the tests,
as the paper's own appendix allows. For 99% confidence in 5e-4 and an even chance of no fault:

{long_runs}

The paper's p₀(n) is the posterior chance of no fault under the prior that is worst for the mean. It is not
a bound on that chance, so it appears only as a row of the worst prior that `explain` prints."""


def bertolino_strigini():
    published = {
        60: ["1 − 6e-8", "1 − 6e-7", "1 − 6e-6", "1 − 6e-5", "1 − 6e-4", "1 − 6e-3", "0.94"],
        3_600_000: ["0.9964", "0.965", "0.698", "0.027", "~0", "~0", "~0"],
        3_000_000_000: ["0.05", *["~0"] * 6],
    }
    rows = []
    for demands, figures in published.items():
        failures = [
            goal({"pfd": 10.0**power}, {"demands": demands}).mission_failure
            for power in range(-9, -2)
        ]
        ours = [f"1 − {f:.1e}" if f < 1e-2 and demands == 60 else f"{1 - f:.4f}" for f in failures]
        rows += [[f"{demands:,}", "Paper", *figures], ["", "Here", *ours]]
    floor = 1 - claimbound.worst_case_mission_failure(fault_free=0.9, mission=3e9).bound
    return f"""\
## Bertolino and Strigini (1998)

Table I gives the chance of surviving a number of demands at a known pfd. Every cell agrees.

{table(["Demands", "", *(f"1e{power}" for power in range(-9, -2))], rows)}

Their inequality 2 says that survival is at least the chance of no fault. With that chance at 0.9, no
testing and 3e9 demands, the worst-case survival here is {floor:.6f}."""


def survival(fault_free, past, future):
    return (
        1
        - claimbound.worst_case_mission_failure(
            fault_free=fault_free, demands=past, mission=future
        ).bound
    )


def strigini_povyakalo():
    rows = [
        [
            "Fault-free 0.5, future as long as the past",
            "above 0.80",
            f"{survival(0.5, 1e6, 1e6):.6f}",
        ],
        [
            "Fault-free 0.9, future as long as the past",
            "above 0.95",
            f"{survival(0.9, 1e6, 1e6):.6f}",
        ],
        [
            "Fault-free 0.9, 1,000 past and 100 future demands",
            "above 0.95",
            f"{survival(0.9, 1000, 100):.6f}",
        ],
        ["Fault-free 0.9, a future without limit", "0.9", f"{survival(0.9, 1000, 1e15):.6f}"],
        [
            "A pfd of 1e-5 for certain, 10,000 demands",
            "0.9",
            f"{1 - goal({'pfd': 1e-5}, {'demands': 10_000}).mission_failure:.6f}",
        ],
    ]
    return f"""\
## Strigini and Povyakalo (2013)

{table(["Survival", "Paper", "Here"], rows)}

The four plots of their Figure 1 are redrawn below from the text's description, so the choice of
curves and axes is ours. Plot (c), from a uniform prior, is far kinder than the worst case in (a).

![Four plots of survival and pfd against testing](images/strigini-povyakalo.png)"""


def littlewood_strigini():
    def survives(a, b, tested, hours=1e6):
        return (
            1
            - goal(
                {"model": "gamma", "a": a, "b": b}, {"hours": hours}, {"hours": tested}
            ).mission_failure
        )

    rows = [
        ["Flat prior: surviving as long again as the test", "0.5", f"{survives(1, 0, 1e6):.4f}"],
        [
            "Least a that gives a median of 1e6 hours after 1e3",
            "0.1003288",
            f"{optimize.brentq(lambda a: survives(a, 0, 1e3) - 0.5, 0.01, 1):.7f}",
        ],
    ]
    for a, b, prior in ((0.11, 837.2, "0.458"), (0.5, 332333, "0.499")):
        rows.append(
            [
                f"a = {a}, b = {b}: surviving 1e6 hours, before the test",
                prior,
                f"{survives(a, b, 0):.4f}",
            ]
        )
        rows.append(["the same, after 1e3 hours", "0.5", f"{survives(a, b, 1e3):.4f}"])
    growth = [
        [n, mttf, f"{growth_table.mttf_after(n):.2f}"] for n, mttf in growth_table.PUBLISHED.items()
    ]
    record = 1 - goal({"fault_free": {"successes": 8, "projects": 8}}).pfd
    return f"""\
## Littlewood and Strigini (1993)

The sidebar's figures, with the `gamma` model. Each agrees to within one in the last digit printed.

{table(["Figure", "Paper", "Here"], rows)}

For the track record of §4.1, 8 successes in 8 projects give (8 + 1)/(8 + 2) = {record:g}.

The paper does not name the model behind its Table 1. It is linear Littlewood–Verrall on
`examples/musa-sys1.csv`, which holds times collected by John Musa, from the DACS data set as distributed in Rsrat
(MIT licence). Each mttf is within 0.1 s of the paper's.

{table(["Failures", "Paper", "Here"], growth)}"""


def bishop_2013():
    def fleet(**changes):
        belief = {
            "model": "fault-fixing",
            "faults": 1,
            "p_fix": 0.1,
            "p_accident": 1e-3,
            "rate": 1e-4,
            "fix_months": 3,
        }
        return goal(
            belief | {"fleet": {"units_per_month": 10, "utilisation": 0.6, "months": 60}} | changes
        )

    first = []
    for months, published in enumerate(
        [(1, 10, "0.010"), (1.3, 13, "0.013"), (1.7, 17, "0.017"), (2.1, 21, "0.021")]
    ):
        accidents = fleet(fix_months=months).mission_failure
        ours = (f"{accidents * 100:.2f}", f"{accidents * 1000:.1f}", f"{accidents:.4f}")
        first.append(
            [months, *(cell for pair in zip(published, ours, strict=True) for cell in pair)]
        )
    second = []
    for rate, mean, share in (
        (1e-3, "3.5e-9", 0.0035),
        (1e-4, "1.3e-9", 0.013),
        (1e-5, "0.8e-9", 0.08),
    ):
        found = fleet(rate=rate)
        rescaled = f"{found.mission_failure / 1.6e7:.2e}"
        second.append(
            [
                f"{rate:.0e}",
                mean,
                f"{found.rate:.2e}",
                rescaled,
                share,
                f"{found.rate / (rate * 1e-3):.4f}",
            ]
        )
    return f"""\
## Bishop (2013)

Table 1 agrees.

{table(["Months to fix", "k, paper", "Here", "Failures, paper", "Here", "Accidents, paper", "Here"], first)}

The mean rates of Table 2 are twice those printed. The paper divides by 1.6e7 fleet hours, but its
equation 18 gives 10 × 0.6 × 60²/2 × 730 = 7.9e6. Dividing our accidents by 1.6e7 recovers its figures to within 4%.

{table(["Failure rate", "Accident rate, paper", "Here", "Here, over 1.6e7 hours", "r, paper", "Here"], second)}

Its equation 9 needs more than the convex usage that it asks for: the fleet's size must be log-concave in
time. Take one unit for 12 months and then 1,000, with 2e-3 failures an hour, p_fix = 0.5 and a delay of
3 months. {sudden_fleet()}
`fleet` offers only constant, linear and linear-then-level growth, for which the equation holds."""


def sudden_fleet():
    """A fleet for which equation 9 of Bishop (2013) is optimistic."""

    monthly = 2e-3 * 730

    def failures_by(month):
        return monthly * (np.minimum(month, 12) + 1000 * np.maximum(month - 12, 0))

    def month_of(failures):
        return np.minimum(failures / monthly, 12 + (failures / monthly - 12) / 1000)

    formula = failures_by(month_of(2.0) + 3)
    exposure = -2 * np.log(
        (np.arange(10**6) + 0.5) / 10**6
    )  # quantiles of the wait for the right fix
    truth = failures_by(month_of(exposure) + 3).mean()
    return f"The equation gives {formula:.2f} failures, and averaging over the time of the fix gives {truth:.2f}."


def millions(miles):
    return f"{float(miles) / 1e6:,.1f}".removesuffix(".0")


def zhao_2019():
    rows = [
        [*row, millions(printed), millions(later_papers.road_test_miles(*row))]
        for *row, printed in later_papers.ROAD_TESTS
    ]
    return f"""\
## Zhao, Robu, Flynn, Salako and Strigini (2019)

*Assessing the Safety and Reliability of Autonomous Vehicles from Road Testing.* One mile is one demand. The belief
is in 1.09e-10, with a floor of 1e-15, and the claim is wanted at 95%. Each figure agrees to the digits printed.

{table(["Prior confidence", "Claim", "Failures", "Million miles, paper", "Here"], rows)}"""


def zhao_2020():
    rows = []
    for no_worse, published in later_papers.NEW_CITIES:
        after = later_papers.held_after_the_record(no_worse)
        here, restated = (millions(later_papers.new_city_miles(c)) for c in (no_worse, after))
        rows.append([no_worse, f"about {millions(published)}", here, f"{restated}, at {after:.4f}"])
    return f"""\
## Zhao, Salako, Strigini, Robu and Flynn (2020)

*Assessing Safety-Critical Systems from Operational Testing.* After the first row above, a new city or version is
thought no worse. These are the further miles that it needs, with `no_worse_than`.

{table(["Confidence that it is no worse", "Million miles, paper", "Here", "Here, restated"], rows)}

The two confidences are not the same statement. The paper's is held before seeing the old record, and claimbound's
after it. The new city may be worse just where the old one is good, and the record raises the chance that it is good
from 90% to 95%. So the same number says a little more here. The last column scales the doubt by 0.95/0.9 to allow
for that, which recovers the first figure. The second is higher here on either reading, so it errs on the safe side
of the paper's round number."""


def littlewood_2020():
    counts, rows = (0, 10, 1000, 10_000), []
    for belief, printed in later_papers.REPLACEMENTS.items():
        ours = (later_papers.replacement_pfd(*belief, n) for n in counts)
        digits = (np.format_float_positional(pfd, 5, fractional=False, trim="-") for pfd in ours)
        rows += [
            [*belief, "Paper", *(printed.get(n, "") for n in counts)],
            ["", "", "Here", *digits],
        ]
    header = ["Old is fault-free", "New is no worse", "", *(f"{n:,} tests" for n in counts)]
    return f"""\
## Littlewood, Salako, Strigini and Zhao (2020)

*On Reliability Assessment When a Software-based System Is Replaced by a Thought-to-be-Better One.* The old system
is 99% sure of 1e-3. Their Tables 1 to 3 give the new system's worst mean pfd after clean tests.

{table(header, rows)}

Each figure agrees to the digits printed, except 0.000037, which the paper cuts short where rounding gives 0.000038."""


def iec_table():
    rows, cells = [], iec_61508.cells()
    for rule in dict.fromkeys(cell["rule"] for cell in cells):
        some = [(iec_61508.pfd_of(cell), cell) for cell in cells if cell["rule"] == rule]
        spans = ([pfd / float(cell[key]) for pfd, cell in some] for key in ("low", "published"))
        rows.append([rule, len(some), *(f"{min(span):.2f} to {max(span):.2f}" for span in spans)])
    return f"""\
## IEC 61508-6, Table B.3

The {len(cells)} cells are identical channels with a yearly proof test and an 8-hour repair. They come from a public
transcription, checked against the annex's formulas. Each is written with `identical`, `beta` and `proof_test`.

{table(["Rule", "Cells", "Bound ÷ an explicit world", "Bound ÷ published"], rows)}

The published figures have two digits, so up to 5% either way is rounding. Beyond that:

- The standard halves beta for diagnosed failures. claimbound uses one beta for all, so it is higher where diagnostics
  are good and repair matters.
- The standard takes common causes out of the independent failures, by a factor 1 − β for each channel. claimbound does
  not, since β is only an upper limit, so it is higher where rates are high.
- Both take the chance of being failed as λt, which is a little above the explicit world's 1 − exp(−λt)."""


def tightness_table():
    return f"""\
## Tightness

A bound is of little use if it lies far above anything that can happen. Each bound here stands beside the worst
explicit world that the [adversary](development.md#tests) finds in a short search. The true worst case lies between the
two. Gates are `independent` unless the row says otherwise. `avionics-fleet.yaml` is left out, since the adversary does
not model fault fixing.

{table(["Case", "Measure", "Bound", "Worst world found", "Ratio"], tightness.rows())}

Envelopes are loosest after testing, when no one prior attains the doubt at every level at once."""


def page():
    sections = (
        bishop_2011,
        bertolino_strigini,
        strigini_povyakalo,
        littlewood_strigini,
        bishop_2013,
        zhao_2019,
        zhao_2020,
        littlewood_2020,
        iec_table,
        tightness_table,
    )
    introduction = """\
# Validation

Each figure that these papers publish, and that claimbound's methods cover, stands beside claimbound's own.
`python -m scripts.regenerate` writes this page, and a test fails if it is stale. Figures here are rounded to
the nearest, for comparison. [Methods](methods.md) gives the first five papers' titles."""
    return "\n\n".join([introduction, *(section() for section in sections)]) + "\n"


def draw_plots(path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 6.5), layout="constrained")
    a, b, c, d = figure.subplots(2, 2).flat
    wide, short, past = (
        np.geomspace(0.01, 100, 41),
        np.geomspace(1e-4, 0.1, 41),
        np.geomspace(10, 1e7, 41),
    )
    for fault_free, style in ((0.1, ":"), (0.5, "-."), (0.9, "--"), (0.99, "-")):
        belief = {"model": "beta", "a": 1, "b": 1, "fault_free": fault_free}
        uniform = [
            1 - goal(belief, {"demands": round(1000 * x)}, {"demands": 1000}).mission_failure
            for x in wide
        ]
        a.semilogx(wide, survival(fault_free, 1e6, 1e6 * wide), style, label=f"{fault_free}")
        b.loglog(short, 1 - survival(fault_free, 1e6, 1e6 * short), style)
        c.semilogx(wide, uniform, style)
        d.loglog(claimbound.worst_case_pfd(fault_free=fault_free, demands=past).bound, past, style)
    ratio = "future demands / past demands"
    a.set(title="(a) Worst-case survival", xlabel=ratio, ylabel="survival")
    b.set(title="(b) Worst case, with long testing", xlabel=ratio, ylabel="chance of a failure")
    c.set(title="(c) Uniform prior, 1,000 past demands", xlabel=ratio, ylabel="survival")
    d.set(title="(d) Testing needed", xlabel="worst-case mean pfd", ylabel="failure-free demands")
    a.legend(title="chance of no fault")
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=100, metadata={"Software": None})
