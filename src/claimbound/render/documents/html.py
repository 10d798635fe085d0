"""Writes content as one HTML file that needs no network and runs no script."""

import base64
import html
import re
from collections.abc import Callable, Iterable
from importlib.resources import files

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
)
from claimbound.render.documents.line_breaks import NUMBER
from claimbound.render.documents.links import safe_url

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_BREAKS = frozenset(" -−+")


def escape(text: str) -> str:
    return html.escape(printable(text))


def _with_whole_numbers(text: str) -> str:
    """Escaped for the body of an element. Browsers would break 1e-5 at its hyphen."""

    def whole(number: re.Match[str]) -> str:
        may_break = not _BREAKS.isdisjoint(number[0])
        return f'<span style="white-space: nowrap">{number[0]}</span>' if may_break else number[0]

    return NUMBER.sub(whole, escape(text))


def to_html(title: str, blocks: Iterable[Block]) -> bytes:
    body = [fragment(block, _with_whole_numbers) for block in blocks]
    style = files(__package__).joinpath("templates/report.css").read_text(encoding="utf-8")
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{escape(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<main>\n<h1>{_with_whole_numbers(title)}</h1>",
        *body,
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(lines).encode()


def fragment(block: Block, shown: Callable[[str], str] = escape) -> str:
    match block:
        case Heading(text, level, anchor):
            return f"<h{level + 1}{_id(anchor)}>{shown(text)}</h{level + 1}>"
        case Paragraph(text, strong):
            return f"<p><strong>{shown(text)}</strong></p>" if strong else f"<p>{shown(text)}</p>"
        case Bullets(items):
            return f"<ul>{''.join(f'<li>{shown(item)}</li>' for item in items)}</ul>"
        case Table():
            return _table(block, shown)
        case Picture(svg, _, _, caption):
            source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
            image = f'<img src="{source}" alt="{escape(caption)}">'
            return f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"
        case Sheet(title, anchor, diagram, legend):
            pictures = diagram.svg + (legend.svg if legend else "")
            return (
                f'<h3{_id(anchor)}>{escape(title)}</h3>\n<figure class="sheet">{pictures}</figure>'
            )
        case Contents(entries):
            items = "".join(
                f'<li class="level-{one.level}"><a href="#{one.anchor}">{escape(one.text)}</a></li>'
                for one in entries
            )
            return f'<nav aria-label="Contents"><h2>Contents</h2><ol>{items}</ol></nav>'
        case Reference(url):
            return f"<p>Reference: {_link(url)}</p>"


def _id(anchor: str | None) -> str:
    return f' id="{anchor}"' if anchor else ""


def _link(url: str) -> str:
    target = safe_url(url)
    return (
        f'<a href="{escape(target)}" rel="noreferrer">{escape(url)}</a>' if target else escape(url)
    )


def _table(table: Table, shown: Callable[[str], str]) -> str:
    rows = []
    for row, anchor, url in table.annotated_rows():
        cells = [shown(cell) for cell in row]
        if url:
            cells[1] += f"<br>{_link(url)}"
        rows.append(f"<tr{_id(anchor)}>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>\n")
    header = "".join(f'<th scope="col">{shown(cell)}</th>' for cell in table.header)
    return f'<div class="table"><table><thead><tr>{header}</tr></thead>\n<tbody>{"".join(rows)}</tbody></table></div>'
