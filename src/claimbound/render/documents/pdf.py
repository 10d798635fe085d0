"""Writes content as PDF, through Typst.

The template is fixed and the content reaches it as JSON, so users' text is never read as markup.
"""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from importlib.resources import files
from typing import Any

from claimbound.diagnostics import printable
from claimbound.render.documents.content import (
    Block,
    Bullets,
    Contents,
    Heading,
    Paragraph,
    Picture,
    Reference,
    Sheet,
    Table,
    with_next,
)
from claimbound.render.documents.fonts import beyond_our_font, font_folder
from claimbound.render.documents.line_breaks import breakable, first_line
from claimbound.render.documents.links import safe_url
from claimbound.render.documents.table_fitting import FittedTable, fitted

# Links inside a picture would be dead in a PDF. Hotspots take their place.
_SVG_LINKS = re.compile(r"<a href=[^>]*>|</a>")
# The width of the text in points, less a margin for error, and the template's sizes of type.
_WIDTH = 470
_TITLE, _HEADINGS, _BODY, _FOOTER = 19, {1: 14, 2: 10.5}, 9, 7.5


def to_pdf(
    title: str,
    blocks: Iterable[Block],
    *,
    title_page: bool = True,
    paper: tuple[float, float] | None = None,
) -> bytes:
    """`paper` is in points, and A4 by default. With a title page, it is turned upright for text."""
    import typst

    document = {
        "title": printable(title),
        "paper": paper,
        "shown_title": _set(title, _TITLE, bold=True) if title_page else None,
        "footer": first_line(printable(title), 0.85 * _WIDTH / _FOOTER),
        "blocks": [
            {"kind": type(block).__name__, "sticky": sticky, **described}
            for block, sticky in with_next(blocks)
            for described in _described(block)
        ],
    }
    content = json.dumps(document, ensure_ascii=False)
    # Its stubs want the source and the folders to be of one type, which the library does not.
    pdf = typst.compile(  # type: ignore[misc]
        files(__package__).joinpath("templates/document.typ").read_bytes(),
        root=str(font_folder()),  # it reads no file, but wants a folder that exists
        sys_inputs={"content": content},
        font_paths=[str(font_folder())],
        ignore_system_fonts=not beyond_our_font(content),
    )
    assert isinstance(pdf, bytes)
    return pdf


def _described(block: Block) -> Iterator[dict[str, Any]]:
    match block:
        case Heading(text, level, anchor):
            shown = _set(text, _HEADINGS.get(level, _BODY), bold=True)
            yield {"text": shown, "level": level, "anchor": anchor}
        case Paragraph(text, strong):
            yield {"text": _set(text, bold=strong), "strong": strong}
        case Bullets(items):
            yield {"items": [_set(item) for item in items]}
        case Table():
            yield from map(_table, fitted(block))
        case Picture():
            yield _picture(block)
        case Sheet(title, _, diagram, legend):
            yield asdict(block) | {
                # A second line would push the diagram off its page.
                "title": first_line(printable(title), _WIDTH / _HEADINGS[2], bold=True),
                "diagram": _picture(diagram),
                "legend": legend and _picture(legend),
            }
        case Contents(entries):
            room = 0.9 * _WIDTH / _BODY
            lines = [
                asdict(one) | {"text": first_line(printable(one.text), room, one.level == 1)}
                for one in entries
            ]
            yield {"entries": lines}
        case Reference(url):
            yield {"url": _set(url), "target": _target(url)}


def _set(text: str, size: float = _BODY, *, bold: bool = False) -> str:
    return breakable(printable(text), _WIDTH / size, bold)


def _table(table: FittedTable) -> dict[str, Any]:
    rows = [
        {
            "cells": row.cells,
            "anchor": row.anchor,
            "url": row.shown_url,
            "target": _target(row.url),
            "runs_on": row.runs_on,
        }
        for row in table.rows
    ]
    header = {"cells": table.header.cells, "runs_on": table.header.runs_on}
    return {"shares": table.shares, "header": header, "rows": rows, "runs_on": table.runs_on}


def _picture(picture: Picture) -> dict[str, Any]:
    svg = _SVG_LINKS.sub("", picture.svg)
    return asdict(picture) | {"svg": svg, "caption": _set(picture.caption)}


def _target(url: str) -> str | None:
    return safe_url(url) if len(url) < 2000 else None
