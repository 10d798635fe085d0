import http.client
import json
from urllib.parse import urlsplit

import pytest

from tests.support import SIZEWELL, run


def request(server, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc)
    try:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def ask(server, name, **question):
    return request(server, f"/api/{name}", json.dumps(question))


def test_it_binds_to_loopback_and_serves_its_own_page(server):
    assert server.url.startswith("http://127.0.0.1:")
    assert request(server, "/", Origin=server.url.rstrip("/"))[0] == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "null"},
    ],
)
@pytest.mark.parametrize(("path", "body"), [("/", None), ("/api/evaluate", "{}")])
def test_a_foreign_host_or_origin_is_refused(server, path, body, headers):
    assert request(server, path, body, **headers)[0] == 403


def test_a_question_about_another_case_is_refused(server):
    assert ask(server, "evaluate", case_key="another")[0] == 409


def test_a_request_is_capped_in_size(server):
    assert ask(server, "evaluate", node="x" * 1_000_000)[0] == 413


@pytest.mark.parametrize(
    "path", ["/../server.py", "/%2e%2e/server.py", "/case.yaml", "/static/page.js"]
)
def test_no_address_names_a_file(server, path):
    assert request(server, path)[0] == 404


@pytest.mark.parametrize(
    "name", ["evaluate", "solve", "curve", "compare", "scenarios", "report", "certificate"]
)
@pytest.mark.parametrize(
    "changes",
    [
        {"Sn1.evidence.log": "case.yaml"},
        {"Sn1.evidence": {"log": "case.yaml"}},
        {"PPS.belief.model": "beta"},
    ],
)
def test_no_change_names_a_file_or_a_model(server, name, changes):
    status, body = ask(
        server, name, changes=changes, scenarios={"x": changes}, path="A1.confidence"
    )
    assert status in (400, 422)
    assert b"cannot be changed from this page" in body or b"not understood" in body


@pytest.mark.parametrize(
    "body",
    ["", "[]", "{", '{"file": "x"}', '{"changes": {"A1.confidence": NaN}}', '{"ending": "../x"}'],
)
def test_nonsense_is_refused_cleanly(server, body):
    assert request(server, "/api/evaluate", body)[0] == 400


def test_every_control_of_every_node_accepts_its_own_value(server):
    for name, _ in json.loads(ask(server, "outline")[1])["nodes"]:
        controls = json.loads(ask(server, "controls", node=name)[1])["controls"]
        changes = {control["path"]: control.get("text", control["value"]) for control in controls}
        changes = {path: value for path, value in changes.items() if value != ""}  # keys left out
        reply = json.loads(ask(server, "evaluate", changes=changes, node=name)[1])
        assert "(× 1)" in reply["difference"]


def test_a_busy_port_and_a_bad_case_exit_2(server):
    assert "cannot listen" in run("serve", SIZEWELL, "--port", urlsplit(server.url).port).stderr
    assert run("serve", "absent.yaml").exit_code == 2
