"""Tells a file's format by its content."""

from claimbound.case.document import PlacedDict
from claimbound.diagnostics import CaseError, Diagnostic
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.decoding import decode
from claimbound.formats.common.xml_tree import declared_encoding, read_xml
from claimbound.formats.gsn2x.reader import is_gsn2x, read_gsn2x
from claimbound.formats.ltac import is_ltac, read_ltac
from claimbound.formats.native.case_file import is_native, read_native
from claimbound.formats.tea import is_tea, read_tea
from claimbound.formats.yaml_text.reader import parse_yaml
from claimbound.formats.yaml_text.slips import find_slips, invisible_characters


def read_part(content: bytes, file: str) -> Part:
    text, doubts = decode(content, file, declared_encoding(content))
    try:
        part = _read_text(text, file)
    except CaseError as error:  # garbled text may be the very cause
        raise CaseError([*error.diagnostics, *doubts]) from None
    part.diagnostics += doubts
    return part


def _read_text(text: str, file: str) -> Part:
    if text.lstrip().startswith("<"):
        root = read_xml(text, file)
        if root.tag in ("opsa-mef", "open-psa"):
            from claimbound.formats.open_psa.model import read_open_psa

            return read_open_psa(root, file)
        from claimbound.formats.sacm.reader import read_sacm

        return read_sacm(root, file)
    if is_ltac(text):
        return read_ltac(text, file)
    reading = parse_yaml(text, file)
    document = reading.data
    if isinstance(document, PlacedDict) and is_native(document):
        part = read_native(document, file)
        part.diagnostics += find_slips(reading, "native")
    elif isinstance(document, PlacedDict) and is_tea(document):
        part = read_tea(document, file)
    elif isinstance(document, PlacedDict) and is_gsn2x(document):
        part = read_gsn2x(document, file)
        part.diagnostics += find_slips(reading, "gsn2x")
    else:
        message = "this is not gsn2x, LTAC, TEA, SACM or Open-PSA, and a case of our own needs"
        message += " `format: 1` and `nodes:`."
        error = Diagnostic("wrong-shape", message, file=file, line=1)
        raise CaseError([error, *invisible_characters(reading)])
    part.diagnostics += reading.errors
    return part
