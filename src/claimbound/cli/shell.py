"""What the commands have in common: options, output and exit codes."""

import functools
import gc
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, ParamSpec

import typer

import claimbound
from claimbound.case.case import Case
from claimbound.case.document import Place, PlacedDict
from claimbound.case.keys import FORMAT
from claimbound.cli.exits import BAD_INPUT, STANDARD_OUTPUT
from claimbound.cli.grouped_help import GroupedHelp
from claimbound.diagnostics import CaseError, Diagnostic, refusal
from claimbound.formats.loading import load
from claimbound.formats.yaml_text.reader import read_scalar, read_yaml

app = typer.Typer(
    cls=GroupedHelp,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

CasePath = Annotated[Path, typer.Argument(metavar="CASE", help="The case file.")]
Json = Annotated[bool, typer.Option("--json", help="Print strict JSON.")]
NodeId = Annotated[
    str | None, typer.Option("--node", metavar="ID", help="Start here, not at the root.")
]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help="Change a value, as in A1.confidence=0.9."),
]

P = ParamSpec("P")


def _show_version(asked: bool) -> None:
    if asked:
        show(f"claimbound {claimbound.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Worst-case Bayesian bounds for GSN and CAE safety cases.

    Exit 0: fine. Exit 1: a target is not met. Exit 2: bad input, or output that cannot be written.
    Any other: the command did not finish.
    """


def command(
    name: str, *, long_running: bool = False
) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Register a subcommand that reports bad input with exit 2."""

    def register(function: Callable[P, None]) -> Callable[P, None]:
        @functools.wraps(function)
        def guarded(*args: P.args, **kwargs: P.kwargs) -> None:
            if long_running:
                gc.freeze()  # or the first collection would go through all that was imported
                gc.enable()
            try:
                function(*args, **kwargs)
            except CaseError as error:
                report(error.diagnostics)
                if kwargs.get("as_json"):
                    print_json(diagnostics_json(error.diagnostics))
                raise typer.Exit(BAD_INPUT) from None

        return app.command(name)(guarded)

    return register


def read_case(path: Path, settings: list[str] | None) -> Case:
    case = load(path)
    changes = PlacedDict()
    for setting in settings or ():
        place = Place(f"--set {setting:.100}")
        name, text = split_assignment(case, setting, place)
        if name in changes:
            raise refusal("repeated-key", f"{name} is set twice.", file=place.file)
        changes.put(name, _read_value(text, place), place)
    return claimbound.change(case, changes) if changes else case


def split_assignment(case: Case, assignment: str, place: Place) -> tuple[str, str]:
    """Split at the first '=' that is not part of a node's id."""
    if "=" not in assignment:
        raise refusal("bad-option", "this needs the form PATH=VALUE.", file=place.file)
    skip = max((len(name) for name in case.nodes if assignment.startswith(f"{name}.")), default=0)
    rest, _, value = assignment[skip:].partition("=")
    return (assignment[:skip] + rest).strip(), value.strip()


def _read_value(text: str, place: Place) -> Any:
    if text[:1] not in ("{", "[", '"', "'"):
        return read_scalar(text)
    value, errors = read_yaml(text, place.file or "")
    if errors:
        raise CaseError(errors)
    return value


def show(text: str) -> None:
    """Print a result at once, so that no verdict is given on output that never arrived."""
    try:
        print(text, flush=True)
    except OSError as error:
        error.filename = STANDARD_OUTPUT
        raise


def report(diagnostics: Iterable[Diagnostic]) -> None:
    if lines := "\n".join(map(str, diagnostics)):
        print(lines, file=sys.stderr)


def diagnostics_json(diagnostics: Iterable[Diagnostic]) -> dict[str, Any]:
    return {"format": FORMAT, "diagnostics": [diagnostic.to_dict() for diagnostic in diagnostics]}


def print_json(data: Any) -> None:
    # Indenting takes a much slower encoder, so it is kept for people.
    show(json.dumps(data, allow_nan=False, indent=2 if sys.stdout.isatty() else None))


@contextmanager
def progress_bar(doing: str = "Evaluating") -> Iterator[Callable[[int, int], None] | None]:
    """A bar on standard error, if a person is watching. It vanishes when the work is done."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(doing, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
