"""Writes content as PDF, through Typst.

The template is fixed and the content reaches it as JSON, so users' text is never read as markup.
"""

import json
import re
import tempfile
from collections.abc import Iterable
from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from typing import Any

from claimbound.diagnostics import printable
from claimbound.render.content import Block, Reference, Table, with_next
from claimbound.render.fonts import beyond_our_font, font_folder
from claimbound.render.links import safe_url
from claimbound.render.tables import breakable, column_shares

# Links inside a picture would be dead in a PDF. Hotspots take their place.
_SVG_LINKS = re.compile(r"<a href=[^>]*>|</a>")


def to_pdf(title: str, blocks: Iterable[Block], *, title_page: bool = True) -> bytes:
    import typst

    described = [_described(block) | {"sticky": sticky} for block, sticky in with_next(blocks)]
    content = json.dumps(
        _cleaned({"title": title, "show_title": title_page, "blocks": described}),
        ensure_ascii=False,
    )
    with tempfile.TemporaryDirectory() as folder:
        main = Path(folder, "main.typ")
        main.write_bytes(files(__package__).joinpath("templates/document.typ").read_bytes())
        Path(folder, "content.json").write_text(content, encoding="utf-8")
        pdf = typst.compile(
            str(main),
            root=folder,
            font_paths=[str(font_folder())],
            ignore_system_fonts=not beyond_our_font(content),
        )
    assert isinstance(pdf, bytes)
    return pdf


def _described(block: Block) -> dict[str, Any]:
    described = {"kind": type(block).__name__, **asdict(block)}
    if isinstance(block, Reference):
        described |= _reference(block.url)
    if isinstance(block, Table):
        described["shares"] = column_shares(block)
        described["rows"] = [
            {"cells": row, "anchor": anchor, **_reference(url)}
            for row, anchor, url in block.annotated_rows()
        ]
    return described


def _reference(url: str) -> dict[str, str | None]:
    return {"url": url, "target": safe_url(url) if len(url) < 2000 else None}


def _cleaned(data: Any, key: str = "") -> Any:
    if isinstance(data, dict):
        return {name: _cleaned(value, name) for name, value in data.items()}
    if isinstance(data, list | tuple):
        return [_cleaned(item, key) for item in data]
    if not isinstance(data, str) or key in ("target", "anchor"):
        return data
    return _SVG_LINKS.sub("", data) if key == "svg" else breakable(printable(data))
