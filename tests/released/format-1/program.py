"""A user's program. It runs in a copy of this folder, with plugin/ installed."""

import math
from pathlib import Path

import networkx as nx
import numpy as np

import claimbound


def close(found, expected):
    return np.allclose(found, expected, rtol=1e-5, atol=0)


def refusal(function, *arguments):
    try:
        function(*arguments)
    except claimbound.CaseError as error:
        return error
    raise AssertionError("it was accepted")


def one_goal(belief, mission=None, evidence=None, **keys):
    nodes = {"G": {"type": "goal", "belief": belief, **keys}}
    if evidence:
        nodes["G"]["supported_by"] = "Sn"
        nodes["Sn"] = {"type": "solution", "evidence": evidence}
    return claimbound.from_dict({"nodes": nodes} | ({"mission": mission} if mission else {}))


def pair(belief, **combine):
    graph = nx.DiGraph([("Pair", "A")])
    graph.add_edge("Pair", "B", kind="supported_by", colour="red")
    graph.add_node("Pair", type="goal", combine={"rule": "1oo2", **combine})
    graph.add_nodes_from("AB", type="goal", belief=belief)
    if combine:
        graph.add_node("Apart", type="assumption", confidence=1)
    return claimbound.from_graph(graph=graph, title="A pair", mission={"demands": 1})


def cases():
    assert isinstance(claimbound.__version__, str)
    case = claimbound.load(path=Path("cases/trip.yaml"))
    assert isinstance(case, claimbound.Case)
    assert (case.title, case.notation, case.root) == ("Reactor trip", "gsn", "Top")
    assert (case.mission.demands, case.mission.hours) == (100, None)
    assert case.metadata["owner"] == "Safety team"
    assert case.nodes["Top"].text == "The reactor trips on demand"
    assert all(found.severity == "warning" for found in case.diagnostics)
    assert list(claimbound.from_dict(document=case.to_dict()).nodes) == list(case.nodes)
    assert "<svg" in case._repr_html_()

    assert nx.is_frozen(case.graph)
    kinds = {kind for *_, kind in case.graph.edges(data="kind")}
    assert kinds == {"supported_by", "in_context_of", "assuming", "challenges"}
    graph = case.graph.copy()
    graph.nodes["Secondary"]["belief"] = {"pfd": 0.25}
    assert close(claimbound.evaluate(claimbound.from_graph(graph))["Secondary"].pfd, 0.25)
    assert close(claimbound.evaluate(pair({"pfd": 1e-3}))["Pair"].pfd, 1e-3)

    changed = claimbound.change(case=case, changes={"mission.demands": 7})
    assert (changed.mission.demands, case.mission.demands) == (7, 100)


def errors():
    error = refusal(claimbound.load, "refused.yaml")
    assert isinstance(error, ValueError)
    (found,) = (one for one in error.diagnostics if one.severity == "error")
    assert isinstance(found, claimbound.Diagnostic)
    assert (found.code, found.node, found.line) == ("confidence-range", "G1", 5)
    assert Path(found.file).name == "refused.yaml"
    assert found.message in str(error)


def results():
    case = claimbound.load("cases/trip.yaml")
    result = claimbound.evaluate(case=case)
    assert isinstance(result, claimbound.Result)
    assert (result.case, result.verdict, result.challenged) == (case, "met", True)
    assert list(result) == list(dict(result.items())) == list(case.nodes)
    assert all(found.severity == "warning" for found in result.diagnostics)
    assert result.to_dict()["root"] == "Top"
    assert "<table" in result._repr_html_()

    node = result["Secondary"]
    assert isinstance(node, claimbound.NodeResult)
    assert close(node.pfd, 0.999 * 1e-3 + 0.001)
    assert close(node.mission_failure, 0.999 * (1 - 0.999**100) + 0.001)
    assert (node.rate, node.doubt, node.unit, node.verdict) == (None, None, "pfd", "no-target")
    assert (node.challenged, node.chosen_prior) == (False, False)
    assert close(node.worst_priors["pfd"], ((1e-3, 0.999), (1, 0.001)))
    (target,) = result["Primary"].targets
    assert (target.measure, target.bound, target.met) == ("doubt", result["Primary"].doubt, True)
    assert close(target.allowed, 0.05)
    assert claimbound.evaluate(one_goal({"rate": 1e-3, "confidence": 0.9}))["G"].rate == math.inf


def outputs():
    case = claimbound.load("others/alarm.ltac")
    result = claimbound.evaluate(claimbound.load("cases/shared.yaml"))
    assert "Alarm" in claimbound.explain(case)
    assert "Sensor" in claimbound.explain(case=result, node="Left")
    scenarios = {"Worse": {"Sensor.belief.pfd": 1e-3}}
    for warnings in (
        claimbound.draw(case, "a.svg"),
        claimbound.draw(case=result, path=Path("b.svg"), node="Left", depth=1, notation="cae"),
        claimbound.report(case, "a.html"),
        claimbound.report(
            case=result, path=Path("b.html"), scenarios=scenarios, node="Sensor", notation="cae"
        ),
        claimbound.convert(case, "a.json"),
        claimbound.convert(case=result, path=Path("b.opsa.xml"), node="Left"),
    ):
        assert all(isinstance(found, claimbound.Diagnostic) for found in warnings)
    for name in ("a.svg", "a.html", "a.json"):
        assert "Horn" in Path(name).read_text("utf-8")
    for name in ("b.svg", "b.html", "b.opsa.xml"):
        assert "Sensor" in Path(name).read_text("utf-8")


def questions():
    case = one_goal({"pfd": 1e-3}, {"demands": 10}, target={"survival": 0.9})
    steps = []

    def progress(done, total):
        steps.append(done <= total)

    answer = claimbound.what_if(case=case, scenarios={"Long": {"mission.demands": 1000}})
    assert (answer.baseline.verdict, answer.scenarios["Long"].verdict) == ("met", "not-met")
    assert answer.flips("Long") == answer.to_dict()["scenarios"]["Long"]["flips"] == ["G"]
    answer = claimbound.what_if(claimbound.load("cases/trip.yaml"), "trip.scenarios.yaml")
    assert answer.flips("A longer mission") == ["Top"]

    vary = {"mission.demands": [1, 1000], "G.belief.pfd": "1e-3:1e-2:2:log"}
    answer = claimbound.sweep(case=case, vary=vary, node="G", progress=progress)
    assert answer.axes["mission.demands"].tolist() == [1, 1000]
    assert close(answer.measures["pfd"], [[1e-3, 1e-2], [1e-3, 1e-2]])
    assert close(answer.allowed["mission_failure"], 0.1)
    assert answer.verdicts.tolist() == [["met", "met"], ["not-met", "not-met"]]
    assert len(answer.to_dict()["points"]) == 4
    claimbound.save(answer=answer, path="sweep.csv")
    heading = "mission.demands,G.belief.pfd,pfd,rate,mission_failure,doubt,verdict"
    assert Path("sweep.csv").read_text("utf-8-sig").startswith(heading)
    assert set(steps) == {True}

    steps.clear()
    answer = claimbound.sensitivity(case=case, node="G", progress=progress)
    assert (answer.measure, list(answer.critical)) == ("mission_failure", ["G"])
    assert close([answer.value, answer.to_dict()["baseline"]], 1 - 0.999**10)
    (item,) = answer.items
    assert (item.node, item.kind, item.effects["struck_out"].value) == ("G", "belief", 1)
    claimbound.save(answer, Path("tornado.svg"))
    assert "<svg" in Path("tornado.svg").read_text("utf-8")
    assert set(steps) == {True}

    # 0.999^105 is 0.9003, and 0.999^106 is 0.8994.
    answer = claimbound.solve(case=case, path="mission.demands", node="G")
    assert (answer.reachable, answer.value, answer.neighbour) == (True, 105, 106)
    assert (answer.result.verdict, answer.to_dict()["value"]) == ("met", 105)
    answer = claimbound.solve(claimbound.change(case, {"G.belief.pfd": 0.5}), "mission.demands")
    assert (answer.reachable, answer.value, answer.best_value) == (False, None, 1)
    assert isinstance(answer.reason, str)

    tested = one_goal({"pfd": 1e-2}, {"demands": 10}, {"demands": 5, "failures": 0})
    answer, back = claimbound.diff(old=case, new=tested), claimbound.diff(tested, case)
    assert list(answer.nodes_added) == list(back.nodes_removed) == ["Sn"]
    assert len(answer.links_added) == len(back.links_removed) == 1
    assert any((one.node, one.old, one.new) == ("G", 1e-3, 1e-2) for one in answer.changes)
    assert any((one.node, one.key) == ("G", "pfd") for one in answer.figures)
    assert answer.to_dict()["verdict"] == {"old": "met", "new": "no-target"}


def arrays():
    worst = claimbound.worst_case_pfd([(5e-4, 0.99)], demands=[0, 50, 1000])
    assert isinstance(worst, claimbound.WorstCase)
    assert worst.bound.round(6).tolist() == [0.010495, 0.000573, 0.000504]
    assert worst.values.shape[1:] == worst.masses.shape[1:] == (3,)

    # After a failure, a floor at the claim leaves the pfd or rate just one value.
    pinned = {"claims": [(0.01, 1)], "failures": 1, "fault_free": 0.5, "floor": 0.01}
    assert close(claimbound.worst_case_pfd(demands=100, **pinned).bound, 0.01)
    assert close(claimbound.worst_case_rate(hours=100, **pinned).bound, 0.01)
    mission = claimbound.worst_case_mission_failure
    assert close(mission(mission=2, demands=100, **pinned).bound, 0.0199)
    assert close(mission(mission=2, hours=100, **pinned).bound, 1 - math.exp(-0.02))
    assert close(claimbound.worst_case_doubt(level=0.005, demands=100, **pinned).bound, 1)
    assert close(claimbound.worst_case_doubt([(0.01, 0.9)], level=0.01, hours=0).bound, 0.1)

    contradicted = claimbound.worst_case_pfd([(1e-6, 1)], demands=10, failures=5)
    assert contradicted.bound == 1
    assert np.isnan(contradicted.values).all()
    try:
        claimbound.worst_case_pfd([(1e-3, 99)])
    except ValueError:
        return
    raise AssertionError("a confidence of 99 was accepted")


def models():
    halving = {"model": "halving", "size": 0.01}
    tests, claim = {"demands": 1000, "failures": 0}, {"pfd": 0.1, "confidence": 0.9}
    case = one_goal(halving, {"demands": 4}, tests, target={"claim": claim})
    node = claimbound.evaluate(case)["G"]
    assert close([node.pfd, node.mission_failure, node.doubt], [0.005, 0.01, 1 / 81])
    assert node.chosen_prior
    assert "thousands" in claimbound.explain(case)
    swept = claimbound.sweep(case, {"G.belief.size": [0.01, 0.02]})
    assert close(swept.measures["pfd"], [0.005, 0.01])
    squares = pair(halving, dependence="independent-failures", assuming="Apart")
    assert close(claimbound.evaluate(squares)["Pair"].pfd, 1e-4)

    steady = {"model": "steady", "start": 1e-4}
    node = claimbound.evaluate(one_goal(steady))["G"]
    assert close([node.rate, node.mission_failure], [5e-5, 0.1])
    assert not node.chosen_prior
    refusal(one_goal, steady, None, {"hours": 10, "failures": 0})


for part in (cases, errors, results, outputs, questions, arrays, models):
    part()
