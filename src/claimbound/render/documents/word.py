"""Writes content as a Word file."""

import io
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from claimbound.diagnostics import printable
from claimbound.render.documents.content import (
    Block,
    Bullets,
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
from claimbound.render.documents.table_fitting import FONT_SIZE, FittedTable, fitted

_TEXT_WIDTH_MM = 170
_ROOM = 460  # for a line of text, in points, clear of a bullet
_BREAK = "\n"  # in a word too long for its line. Word processors may pass over a zero-width space.
_ACCENT, _MUTED, _INK = (RGBColor.from_string(colour) for colour in ("0B4F9E", "46505E", "1B2430"))
_LARGEST_PAGE = 1584  # Word's own limit, in points


def to_word(title: str, blocks: Iterable[Block]) -> bytes:
    writer = _Writer(printable(title))
    for block, sticky in with_next(blocks):
        writer.add(block, sticky)
    buffer = io.BytesIO()
    writer.document.save(buffer)
    return buffer.getvalue()


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


class _Writer:
    def __init__(self, title: str) -> None:
        self.document: Any = docx.Document()
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = title[:255], "", ""
        self._sizes: dict[str, float] = {}
        self._set_styles()
        self._set_page(self.document.sections[0], None)
        self._on_sheet = False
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
            case Heading(text, level):
                document.add_heading(self._set(text, f"Heading {level}"), level)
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
            case Sheet(title, _, diagram, legend):
                # A second line would push the diagram off its page.
                line = first_line(printable(title), _ROOM / self._sizes["Heading 2"], bold=True)
                document.add_heading(line, 2).paragraph_format.space_before = Pt(6)
                for picture in filter(None, (diagram, legend)):
                    self._picture(picture)
            case Reference(url):
                shown = breakable(printable(url), _ROOM / self._sizes["Normal"], mark=_BREAK)
                self._link(document.add_paragraph("Reference: "), url, shown)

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
        cell = self.document.styles.add_style("Cell", WD_STYLE_TYPE.PARAGRAPH)
        cell.base_style, cell.font.size = self.document.styles["Normal"], Pt(FONT_SIZE)
        cell.paragraph_format.space_before = cell.paragraph_format.space_after = Pt(2)

    def _set_page(self, section: Any, diagram: Picture | None) -> None:
        if diagram is None:
            section.orientation, section.page_width, section.page_height = (
                WD_ORIENT.PORTRAIT,
                Mm(210),
                Mm(297),
            )
            across, down = Mm((210 - _TEXT_WIDTH_MM) / 2), Mm(22)
        else:
            section.orientation = WD_ORIENT.LANDSCAPE
            section.page_width = max(Mm(297), Pt(min(diagram.width + 71, _LARGEST_PAGE)))
            section.page_height = max(Mm(210), Pt(min(diagram.height + 155, _LARGEST_PAGE)))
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
        style = self.document.styles["Cell"].style_id
        rows, stays_whole = [content.header, *content.rows], not content.runs_on
        for number, fitted_row in enumerate(rows):
            row, is_header = table.add_row(), number == 0
            # Word cuts off a row that may not split, where it is taller than the page.
            flags = [] if fitted_row.runs_on else ["cantSplit"] + ["tblHeader"] * is_header
            row._tr.get_or_add_trPr().extend(map(_element, flags))
            for position, (cell, text) in enumerate(zip(row.cells, fitted_row.cells, strict=True)):
                paragraph = cell.paragraphs[0]
                paragraph._p.style = style
                firm = with_firm_hyphens(text, content.rooms[position], is_header)
                paragraph.add_run(firm).bold = is_header
                paragraph.paragraph_format.keep_with_next = is_header or (
                    stays_whole and number + 1 < len(rows)
                )
                if fitted_row.url and position == 1:
                    paragraph.add_run("\n")
                    self._link(paragraph, fitted_row.url, fitted_row.shown_url)
        gap = self.document.add_paragraph().paragraph_format
        gap.line_spacing, gap.space_after = Pt(4), Pt(4)

    def _link(self, paragraph: Any, url: str, shown: str) -> None:
        run = paragraph.add_run(shown)
        if target := safe_url(url):
            run.font.underline, run.font.color.rgb = True, _ACCENT
            address = quote(target, safe="%/:?#[]@!$&'()*+,;=")
            link = _element("hyperlink")
            link.set(
                qn("r:id"),
                paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True),
            )
            paragraph._p.append(link)
            link.append(run._r)
