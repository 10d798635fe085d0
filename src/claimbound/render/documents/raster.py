"""SVG to PNG."""

import math

from claimbound.render.documents.fonts import FAMILY, beyond_our_font, font_file

_MAX_PIXELS = 60e6
_MAX_SIDE = 30_000


def to_png(svg: str, width: float, height: float, dpi: float = 144) -> bytes:
    """`width` and `height` are in points. A huge picture gets a lower resolution."""
    import resvg_py

    scale = min(dpi / 72, math.sqrt(_MAX_PIXELS / (width * height)), _MAX_SIDE / max(width, height))
    return bytes(
        resvg_py.svg_to_bytes(
            svg_string=svg,
            dpi=96,
            width=max(round(width * scale), 1),
            font_family=FAMILY,
            font_files=[str(font_file(bold)) for bold in (False, True)],
            skip_system_fonts=not beyond_our_font(svg),
        )
    )
