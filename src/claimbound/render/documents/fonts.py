"""One font for every output, so that text measured once fits everywhere."""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from claimbound.diagnostics import Diagnostic

FAMILY = "DejaVu Sans"
# Verdana has nearly the same widths, for viewers that lack DejaVu.
CSS_FAMILY = "'DejaVu Sans', Verdana, sans-serif"
_INVISIBLE = ("Cc", "Cf", "Cs", "Zs", "Zl", "Zp")


@cache
def font_folder() -> Path:
    """matplotlib ships the font. It is found without the cost of importing matplotlib."""
    spec = find_spec("matplotlib")
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


def font_file(bold: bool) -> Path:
    return font_folder() / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font_file(bold), lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=4096)
def width_in_ems(text: str, bold: bool) -> float:
    advances = _advances(bold)
    return sum(advances[char] if char in advances else _fallback_width(char) for char in text)


def is_wide(char: str) -> bool:
    """CJK and the like, which may break between any two characters."""
    return char > "\u1000" and unicodedata.east_asian_width(char) in "WF"


def _fallback_width(char: str) -> float:
    # Another font will draw it. Ideographs fill one em, and emoji a little more.
    return 1.05 if is_wide(char) and char <= "\uffff" else 1.3


def beyond_our_font(text: str) -> set[str]:
    known = _advances(False)
    return {c for c in set(text) if c not in known and unicodedata.category(c) not in _INVISIBLE}


def missing_glyphs(text: str) -> list[Diagnostic]:
    """A warning for characters that no font on this machine can draw."""
    missing = beyond_our_font(text)
    if missing:
        from matplotlib import font_manager

        for path in sorted(font_manager.findSystemFonts()):
            missing -= {char for char in missing if ord(char) in _characters_of(path)}
            if not missing:
                break
    if not missing:
        return []
    shown = ", ".join(f"{char} (U+{ord(char):04X})" for char in sorted(missing)[:10])
    message = f"no installed font has {shown}, which will show as a box. Install a font that does."
    return [Diagnostic("missing-glyph", message, "warning")]


@cache
def _characters_of(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return frozenset()
    # This one has a placeholder for every character.
    return frozenset(() if "Last Resort" in font.family_name else font.get_charmap())
