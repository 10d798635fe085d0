"""Serves the page on the loopback interface, to this machine's own browser only."""

import gc
import socket
from collections.abc import Awaitable, Callable
from importlib.resources import files
from typing import Any

import uvicorn
from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from claimbound.diagnostics import CaseError, refusal
from claimbound.web import replies
from claimbound.web.watching import Edition, WatchedCase

MAX_REQUEST_BYTES = 1_000_000

Endpoint = Callable[[Request], Awaitable[Response]]

_REPLIES: dict[str, Callable[[Edition, replies.Question], dict[str, Any] | bytes]] = {
    "outline": replies.outline,
    "controls": replies.node_controls,
    "evaluate": replies.evaluation,
    "solve": replies.solution,
    "curve": replies.curve,
    "misfits": replies.misfits,
    "compare": replies.comparison,
    "scenarios": replies.scenarios_file,
    "report": replies.report_file,
    "certificate": replies.certificate_file,
}
_MEDIA = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def listen(port: int) -> socket.socket:
    """Port 0 takes any free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise refusal(
            "bad-option", f"cannot listen on port {port}: {error}. Choose another --port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each reply waits 40 ms
    return listener


def run(watched: WatchedCase, listener: socket.socket) -> None:
    app = application(watched, listener.getsockname()[1])
    gc.freeze()  # or every so often an answer waits while all the libraries are searched for garbage
    config = uvicorn.Config(
        app, log_level="warning", proxy_headers=False, lifespan="off", ws="none"
    )
    uvicorn.Server(config).run([listener])


def application(watched: WatchedCase, port: int) -> ASGIApp:
    async def version(request: Request) -> Response:
        return JSONResponse({"version": await run_in_threadpool(watched.version)})

    routes = [Route("/api/version", version), *_static_routes()]
    routes += [
        Route(f"/api/{name}", _endpoint(watched, name), methods=["POST"]) for name in _REPLIES
    ]
    return _guarded(Starlette(routes=routes), port)


def _guarded(app: ASGIApp, port: int) -> ASGIApp:
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        # A foreign Host is DNS rebinding, and a foreign Origin is another site's page.
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        is_own = host in hosts and headers.get("origin", f"http://{host}") == f"http://{host}"
        answer = app if is_own else _refused(403, "This server answers only its own page.")
        await answer(scope, receive, with_headers)

    return guard


def _static_routes() -> list[Route]:
    """One fixed route for each file, so that no part of a request ever becomes a path."""

    def serving(content: bytes, media_type: str) -> Endpoint:
        async def endpoint(request: Request) -> Response:
            return Response(content, media_type=media_type)

        return endpoint

    return [
        Route("/" + file.name.replace("index.html", ""), serving(file.read_bytes(), media_type))
        for file in files(__package__).joinpath("static").iterdir()
        if (media_type := _MEDIA.get(file.name.rpartition(".")[2]))
    ]


def _endpoint(watched: WatchedCase, name: str) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        body = b""
        async for chunk in request.stream():
            body += chunk
            if len(body) > MAX_REQUEST_BYTES:
                return _refused(413, f"A request may hold {MAX_REQUEST_BYTES:,} bytes.")
        try:
            question = replies.Question.model_validate_json(body)
        except ValidationError as error:
            return _refused(400, f"The request is not understood: {error.errors()[0]['msg']}.")
        try:
            return await run_in_threadpool(_answer, watched, name, question)
        except CaseError as error:
            return JSONResponse({"problems": replies.problems(error)}, 422)

    return endpoint


def _answer(watched: WatchedCase, name: str, question: replies.Question) -> Response:
    edition = watched.edition()
    if question.case_key not in (None, edition.case_key):
        return _refused(409, "Another case is now served here.")
    reply = _REPLIES[name](edition, question)
    if isinstance(reply, bytes):
        return Response(reply, media_type="application/octet-stream")
    return JSONResponse(reply)


def _refused(status: int, message: str) -> Response:
    return JSONResponse({"problems": [message]}, status)
