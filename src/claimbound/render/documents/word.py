"""Writes content as a Word file."""

import io
import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any
from urllib.parse import quote
from xml.sax.saxutils import escape

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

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
from claimbound.render.documents.line_breaks import breakable, first_line, with_firm_hyphens
from claimbound.render.documents.links import safe_url
from claimbound.render.documents.raster import to_png
from claimbound.render.documents.table_fitting import FONT_SIZE, FittedRow, FittedTable, fitted

_A4 = (Mm(297).pt, Mm(210).pt)
_TEXT_WIDTH_MM = 170
_ROOM = 460  # for a line of text, in points, clear of a bullet
_BREAK = "\n"  # in a word too long for its line. Word processors may pass over a zero-width space.
_ACCENT, _MUTED, _INK = (RGBColor.from_string(colour) for colour in ("0B4F9E", "46505E", "1B2430"))
_CONTENTS_SIZE = 9
_UPDATE_HINT = "Each entry is a link. For page numbers, right-click this list and update it."
_CONTROLS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
_LARGEST_PAGE = 1584  # Word's own limit, in points


def to_word(title: str, blocks: Iterable[Block], *, paper: tuple[float, float] = _A4) -> bytes:
    """`paper` is the size of a page of diagrams, in points. Text is on the same paper, upright."""
    writer = _Writer(printable(title), paper)
    for block, sticky in with_next(blocks):
        writer.add(block, sticky)
    buffer = io.BytesIO()
    writer.document.save(buffer)
    return buffer.getvalue()


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _parsed(xml: str) -> list[Any]:
    """python-docx takes a millisecond to make a cell, so what is plentiful is written as XML."""
    return list(parse_xml(f"<w:body {nsdecls('w', 'r')}>{xml}</w:body>"))


def _run(text: str, look: str = "") -> str:
    pieces = (
        _CONTROLS.get(piece) or f'<w:t xml:space="preserve">{escape(piece)}</w:t>'
        for piece in filter(None, re.split("([\n\t])", text))
    )
    return f"<w:r><w:rPr>{look}</w:rPr>{''.join(pieces)}</w:r>"


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def _bookmark_name(anchor: str) -> str:
    return "_" + anchor.replace("-", "_")


class _Writer:
    def __init__(self, title: str, paper: tuple[float, float]) -> None:
        self._long, self._short = map(Pt, paper)
        self.document: Any = docx.Document()
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = title[:255], "", ""
        self._sizes: dict[str, float] = {}
        self._set_styles()
        self._set_page(self.document.sections[0], None)
        self._on_sheet, self._bookmarks = False, count()
        footer = self.document.sections[0].footer.paragraphs[0]
        footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        footer._p.append(_element("fldSimple", instr="PAGE"))
        self.document.add_paragraph(self._set(title, "Title"), "Title")

    def add(self, block: Block, sticky: bool) -> None:
        diagram = block.diagram if isinstance(block, Sheet) and block.own_page else None
        if self._on_sheet or diagram:
            self._on_sheet = diagram is not None
            self._set_page(self._new_section(), diagram)
        document = self.document
        match block:
            case Heading(text, level, anchor):
                heading = document.add_heading(self._set(text, f"Heading {level}"), level)
                self._bookmark(heading, anchor)
            case Contents(entries):
                self._contents(entries)
            case Paragraph(text, strong):
                paragraph = document.add_paragraph()
                paragraph.add_run(self._set(text, strong=strong)).bold = strong
                paragraph.paragraph_format.keep_with_next = sticky
            case Bullets(items):
                for item in items:
                    document.add_paragraph(self._set(item), "List Bullet")
            case Table():
                for table in fitted(block, _BREAK):
                    self._table(table)
            case Picture():
                self._picture(block).paragraph_format.keep_with_next = True
                document.add_paragraph(self._set(block.caption), "Caption")
            case Sheet(title, anchor, diagram, legend):
                # A second line would push the diagram off its page.
                line = first_line(printable(title), _ROOM / self._sizes["Heading 2"], bold=True)
                heading = document.add_heading(line, 2)
                heading.paragraph_format.space_before = Pt(6)
                self._bookmark(heading, anchor)
                for picture in filter(None, (diagram, legend)):
                    self._picture(picture)
            case Reference(url):
                shown = breakable(printable(url), _ROOM / self._sizes["Normal"], mark=_BREAK)
                [link] = _parsed(self._link(url, shown))
                document.add_paragraph("Reference: ")._p.append(link)

    def _bookmark(self, paragraph: Any, anchor: str | None) -> None:
        if anchor:
            number = str(next(self._bookmarks))
            paragraph._p.insert(
                1, _element("bookmarkStart", id=number, name=_bookmark_name(anchor))
            )
            paragraph._p.append(_element("bookmarkEnd", id=number))

    def _contents(self, entries: Sequence[Heading]) -> None:
        """A field with its links already in it. Page numbers are known only once Word updates it."""
        self.document.add_paragraph(
            "Contents", "TOC Heading"
        ).paragraph_format.page_break_before = True
        lines = [self.document.add_paragraph(style=f"toc {entry.level}") for entry in entries]
        levels = max(entry.level for entry in entries)
        field = (
            f'<w:r><w:instrText xml:space="preserve"> TOC \\o "1-{levels}" \\h </w:instrText></w:r>'
        )
        lines[0]._p.extend(_parsed(_field_mark("begin") + field + _field_mark("separate")))
        for line, entry in zip(lines, entries, strict=True):
            run = _run(first_line(printable(entry.text), _ROOM / _CONTENTS_SIZE))
            target = _bookmark_name(entry.anchor or "")
            line._p.extend(_parsed(f'<w:hyperlink w:anchor="{target}">{run}</w:hyperlink>'))
        # Within the field, so that the update removes it.
        hint = _run(_UPDATE_HINT, f'<w:i/><w:color w:val="{_MUTED}"/>')
        last = self.document.add_paragraph(style="toc 2")
        last._p.extend(_parsed(hint + _field_mark("end")))

    def _set(self, text: str, style: str = "Normal", *, strong: bool = False) -> str:
        room, bold = _ROOM / self._sizes[style], strong or style != "Normal"
        return with_firm_hyphens(breakable(printable(text), room, bold, _BREAK), room, bold)

    def _new_section(self) -> Any:
        """Word keeps a break in a paragraph. An empty one of its own could spill onto a blank page."""
        section = self.document.add_section()
        holder = self.document.element.body[-2]
        previous = holder.getprevious()
        if previous.tag == qn("w:p"):
            previous.set_sectPr(holder.pPr.sectPr)
            holder.getparent().remove(holder)
        return section

    def _set_styles(self) -> None:
        for name, size, colour, before, after in (
            ("Normal", 10, _INK, 0, 6),
            ("Title", 20, _INK, 0, 12),
            ("Heading 1", 15, _ACCENT, 20, 6),
            ("TOC Heading", 15, _ACCENT, 20, 6),
            ("Heading 2", 11.5, _ACCENT, 16, 4),
            ("Heading 3", 10, _MUTED, 10, 3),
            ("Caption", 8.5, _MUTED, 0, 8),
        ):
            style, self._sizes[name] = self.document.styles[name], size
            style.element.get_or_add_rPr()._remove_rFonts()  # or the theme's font would win
            style.font.name, style.font.size, style.font.color.rgb = "Arial", Pt(size), colour
            style.font.bold = name not in ("Normal", "Caption")
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = (
                Pt(before),
                Pt(after),
                1.1,
            )
        for level in (1, 2):
            entry = self.document.styles.add_style(f"toc {level}", WD_STYLE_TYPE.PARAGRAPH, True)
            entry.base_style, entry.font.size = self.document.styles["Normal"], Pt(_CONTENTS_SIZE)
            entry.font.bold, entry.font.color.rgb = level == 1, _ACCENT
            spacing = entry.paragraph_format
            spacing.left_indent, spacing.space_after = Pt(12 * (level - 1)), Pt(1.5)
        cell = self.document.styles.add_style("Cell", WD_STYLE_TYPE.PARAGRAPH)
        cell.base_style, cell.font.size = self.document.styles["Normal"], Pt(FONT_SIZE)
        cell.paragraph_format.space_before = cell.paragraph_format.space_after = Pt(2)

    def _set_page(self, section: Any, diagram: Picture | None) -> None:
        if diagram is None:
            section.orientation, section.page_width, section.page_height = (
                WD_ORIENT.PORTRAIT,
                self._short,
                self._long,
            )
            across, down = Mm((self._short.mm - _TEXT_WIDTH_MM) / 2), Mm(22)
        else:
            section.orientation = WD_ORIENT.LANDSCAPE
            section.page_width = max(self._long, Pt(min(diagram.width + 71, _LARGEST_PAGE)))
            section.page_height = max(self._short, Pt(min(diagram.height + 155, _LARGEST_PAGE)))
            across, down = Mm(12.3), Mm(12)
        section.left_margin = section.right_margin = across
        section.top_margin = section.bottom_margin = down
        section.footer_distance = Pt(16) if diagram else Mm(10)

    def _picture(self, picture: Picture) -> Any:
        paragraph = self.document.add_paragraph()
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        paragraph.paragraph_format.line_spacing, paragraph.paragraph_format.space_after = 1, Pt(2)
        image = io.BytesIO(to_png(picture.svg, picture.width, picture.height, dpi=200))
        scale = min(1.0, (_LARGEST_PAGE - 155) / max(picture.width, picture.height))
        shape = paragraph.add_run().add_picture(image, width=Pt(picture.width * scale))
        shape._inline.docPr.set("descr", printable(picture.caption))
        return paragraph

    def _table(self, content: FittedTable) -> None:
        widths = [Mm(share * _TEXT_WIDTH_MM) for share in content.shares]
        table = self.document.add_table(0, len(widths))
        table.autofit = False
        borders = _element("tblBorders")
        borders.extend(
            _element(side, val="single", sz="4", color="C5CBD3") for side in ("bottom", "insideH")
        )
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        rows = [content.header, *content.rows]
        for row in rows:
            keeps_next = row is rows[0] or not (content.runs_on or row is rows[-1])
            table._tbl.extend(_parsed(self._row(content, row, keeps_next)))
        gap = self.document.add_paragraph().paragraph_format
        gap.line_spacing, gap.space_after = Pt(4), Pt(4)

    def _row(self, table: FittedTable, row: FittedRow, keeps_next: bool) -> str:
        is_header = row is table.header
        # Word cuts off a row that may not split, where it is taller than the page.
        flags = "" if row.runs_on else "<w:cantSplit/>" + "<w:tblHeader/>" * is_header
        style = f'<w:pPr><w:pStyle w:val="Cell"/>{"<w:keepNext/>" * keeps_next}</w:pPr>'
        runs = [
            _run(with_firm_hyphens(text, room, is_header), "<w:b/>" * is_header)
            for text, room in zip(row.cells, table.rooms, strict=True)
        ]
        if row.url:
            runs[1] += _run("\n") + self._link(row.url, row.shown_url)
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:type="dxa" w:w="{Mm(share * _TEXT_WIDTH_MM).twips}"/></w:tcPr>'
            f"<w:p>{style}{run}</w:p></w:tc>"
            for share, run in zip(table.shares, runs, strict=True)
        )
        return f"<w:tr><w:trPr>{flags}</w:trPr>{cells}</w:tr>"

    def _link(self, url: str, shown: str) -> str:
        if not (target := safe_url(url)):
            return _run(shown)
        address = quote(target, safe="%/:?#[]@!$&'()*+,;=")
        key = self.document.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        run = _run(shown, f'<w:color w:val="{_ACCENT}"/><w:u w:val="single"/>')
        return f'<w:hyperlink r:id="{key}">{run}</w:hyperlink>'
