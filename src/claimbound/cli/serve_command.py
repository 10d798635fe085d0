"""The command that opens the what-if page."""

import contextlib
import sys
import threading
from typing import Annotated

import typer

from claimbound.cli.shell import CasePath, Settings, command, read_case, show


@command("serve", long_running=True)
def serve(
    case: CasePath,
    port: Annotated[int, typer.Option(metavar="N", help="The default is any free port.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page, when run from a terminal.")] = True,
    settings: Settings = None,
) -> None:
    """Open a page on which to doubt things and watch the claim move."""
    import webbrowser

    from claimbound.web.server import listen, run
    from claimbound.web.watching import WatchedCase

    watched = WatchedCase(lambda: read_case(case, settings))
    with listen(port) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        show(f"Serving {case} at {address} (Ctrl+C stops it)")
        if browser and sys.stdout.isatty():
            # A text browser would wait here for a page that is not yet being served.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            run(watched, listener)
