"""Finds and hashes the local files that a case cites. Nothing is ever fetched."""

import hashlib
import os
import re
import stat
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote, unquote

from claimbound.case.case import Case
from claimbound.case.citations import CitedFile, Hash
from claimbound.case.document import PlacedDict, find_key

MAX_HASHED_BYTES = 4 * 10**9
_CHUNK = 2**20
_FILE_SCHEME = re.compile(r"^file:(//(localhost)?(?=/))?(/(?=[a-z]:))?", re.IGNORECASE)
# A scheme of one letter is a drive.
_NO_FILE = re.compile(r"[a-z][a-z0-9+.-]+:|//|[#?]|$", re.IGNORECASE)
# What a url would read otherwise, and bytes that are not UTF-8.
_AMBIGUOUS = re.compile(r"[%#?\udc80-\udcff]|(?<=..):")


def local_path(url: str) -> str | None:
    """The url without `file:`, or None if it names no file on this machine."""
    path = _FILE_SCHEME.sub("", url.strip().replace("\\", "/"))
    return None if _NO_FILE.match(path) or unquote(path)[:2] in ("//", "/\\", "\\\\") else path


class FileReader:
    def __init__(self, top: str | None) -> None:
        self._top, self._start = top, Path()
        with suppress(OSError):  # the working folder has been deleted
            self._start = Path.cwd()
        self._hashes: dict[tuple[object, ...], Hash] = {}
        self._allowance = MAX_HASHED_BYTES

    def locate(self, url: str, stated_in: str | None) -> CitedFile | None:
        if (written := local_path(url)) is None:
            return None
        folder = self._start / Path(stated_in or self._top or "").parent
        path = re.split("[#?]", written)[0]
        as_url = CitedFile(
            str(folder / unquote(path, errors="surrogateescape")), written[len(path) :]
        )
        as_typed = CitedFile(str(folder / written), "")
        return as_typed if as_typed == as_url or os.path.lexists(as_typed.path) else as_url

    def hash(self, file: CitedFile) -> Hash:
        try:
            status = os.stat(file.path)
            if not stat.S_ISREG(status.st_mode):  # a pipe or a device could block, or never end
                return Hash(trouble="is not a regular file")
            state = (
                file.path,
                status.st_ino,
                status.st_size,
                status.st_mtime_ns,
                status.st_ctime_ns,
            )
            if state not in self._hashes:
                self._hashes[state] = self._read(file.path, status.st_size)
            return self._hashes[state]
        except (FileNotFoundError, NotADirectoryError):
            return Hash(trouble="is missing")
        except (OSError, ValueError) as error:
            return Hash(trouble=f"cannot be read ({getattr(error, 'strerror', None) or error})")

    def _read(self, path: str, size: int) -> Hash:
        if size > self._allowance:
            return Hash(trouble=f"is past the limit of {MAX_HASHED_BYTES // 10**9} GB for a case")
        self._allowance -= size
        digest = hashlib.sha256()
        with open(path, "rb") as stream:
            for _ in range(0, size, _CHUNK):  # no further, as it may be growing
                digest.update(stream.read(_CHUNK))
        return Hash(digest.hexdigest())


def cited_from(case: Case, folder: Path) -> Case:
    """The case for writing into `folder`, with urls that still lead to the same files."""
    urls = {
        name: _relative_url(file, folder)
        for name, file in case.cited_files().items()
        if (name in case.pins or os.path.isfile(file.path))
        and not os.path.isabs(local_path(case.nodes[name].url) or "")
    }
    if not urls:
        return case
    document, nodes = PlacedDict(case.source.document), dict(case.nodes)
    document["nodes"] = PlacedDict(document["nodes"])
    for name, url in urls.items():
        written = document["nodes"][name] = PlacedDict(document["nodes"][name])
        written[find_key(written, "url")] = url
        nodes[name] = nodes[name].model_copy(update={"url": url})
    return replace(case, nodes=nodes, source=replace(case.source, document=document))


def _relative_url(file: CitedFile, folder: Path) -> str:
    parent, name = os.path.split(file.path)
    path = os.path.join(os.path.realpath(parent), name)
    with suppress(ValueError):  # it is on another drive
        path = Path(os.path.relpath(path, os.path.realpath(folder))).as_posix()
    return _AMBIGUOUS.sub(lambda sign: quote(os.fsencode(sign[0])), path) + file.suffix
