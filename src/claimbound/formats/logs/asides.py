"""Explains each row that is not a test: a title, a note or a summary. Any other is an error."""

import re
from collections.abc import Sequence

from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Account, ignore_hint
from claimbound.formats.logs.amounts import unreadable
from claimbound.formats.logs.body import Aside, Body, is_comment, too_wide
from claimbound.formats.logs.rows import Row, RowError

_PROSE = re.compile(r"[^\W\d]{2}.*(\s|:)|^(notes?|comments?|remarks?|end)$", re.IGNORECASE)
_TWO_WORDS = re.compile(r"[^\W\d]{2}\s+[^\W\d]{2}")
_FIGURE = re.compile(r"(?<![\w.:/-])\d{1,15}(?:,\d{3})*(?![\w.:/%-]|,\d)")
_SUMMARY_LABEL = re.compile(
    r"(total |number of |tests )?(pass(ed|es)?|fail(ed|ures)?|tests( run)?|count)\W*"
)
_SHORT_UNIT = re.compile(r"\b(minutes|seconds)\b|[(\[](min|s|sec)[)\]]")


def explain_titles(titles: Sequence[Row], body: Body, failures: int, account: Account) -> None:
    layout = body.layout
    for number, row in enumerate(titles, 1):
        cells = [cell.strip() for cell in row]
        if not any(cells):
            continue
        if account.ignored.takes_row(number, cells):
            account.leave_out(number, "as `ignore` says")
            continue
        is_test = layout.fits(cells) and (layout.outcome is None or layout.failures_in(cells))
        if is_test or any(map(looks.says_failed, cells)):
            raise RowError(
                number,
                f"this seems to be a test, but stands above the header. {_or_ignore(number)}",
            )
        if sum(cell.isdigit() and len(cell) < 4 for cell in cells) > 1 and len(cells[0]) < 2:
            account.doubt(
                f"it has counts, but stands above the header. {_or_ignore(number)}", number
            )
        _note(Aside(number, cells), body, failures, account, "as a title")


def explain_asides(body: Body, exposure: float, failures: int, account: Account) -> None:
    for aside in body.asides:
        number = aside.number
        if aside.is_ignored:
            account.leave_out(number, "as `ignore` says")
        elif _is_summary(aside, body):
            _check_summary(aside, body, exposure, failures)
            account.leave_out(number, "as a total")
        elif _is_note(aside, body):
            _note(aside, body, failures, account, "as a note")
        else:
            raise RowError(number, _fault(aside, body))


def ignored_failures(body: Body, failures: int) -> list[int]:
    """Ignored rows that show failures, other than a total of those that were counted."""
    return [
        number
        for number, cells, is_ignored in body.asides
        if is_ignored
        and (shown := body.layout.failures_in(cells))
        and not (shown <= failures and any(map(looks.is_total_label, cells)))
        and not (shown == failures and body.layout.outcome is None)
    ]


def _or_ignore(number: int) -> str:
    return f"If it holds no test, add {ignore_hint(f'row {number}')}."


def _label(aside: Aside) -> tuple[int, str]:
    return next((k, cell) for k, cell in enumerate(aside.cells) if cell)


def _note(aside: Aside, body: Body, failures: int, account: Account, why: str) -> None:
    text = ", ".join(filter(None, aside.cells)).casefold()
    is_more = re.search(r"\b(further|more|other|additional|not|exclud\w+|omitted|removed)\b", text)
    stated = looks.stated_failures(text) or int(bool(re.search(r", (fail|failed|nok)(,|$)", text)))
    if stated > failures or (stated and (is_more or is_comment(text))):
        message = (
            f"'{text:.80}' speaks of a failure that may be uncounted. {_or_ignore(aside.number)}"
        )
        account.doubt(message, aside.number)
    elif body.layout.hours is not None and body.layout.unit == "hours" and _SHORT_UNIT.search(text):
        message = (
            f"'{text:.80}' names a unit, but the times were read as hours. Put their unit in their"
            f" heading, or add {ignore_hint(f'row {aside.number}')}."
        )
        account.doubt(message, aside.number)
    account.leave_out(aside.number, why)


def _is_summary(aside: Aside, body: Body) -> bool:
    label = _label(aside)[1]
    is_footer = body.size and aside.number > body.last_row and _figures(aside)
    return looks.is_total_label(label) or bool(
        is_footer and _SUMMARY_LABEL.fullmatch(label.casefold())
    )


def _figures(aside: Aside) -> list[int]:
    rest = " ".join(aside.cells[_label(aside)[0] + 1 :])
    return [int(figure.replace(",", "")) for figure in _FIGURE.findall(rest)]


def _check_summary(aside: Aside, body: Body, exposure: float, failures: int) -> None:
    """A summary may only repeat what was counted."""
    label = _label(aside)[1].casefold()
    possible = {exposure, exposure - failures, failures}
    if "fail" in label or "pass" in label:
        possible = {failures if "fail" in label else exposure - failures}
    is_failed = body.layout.outcome is not None and any(map(looks.says_trouble, aside.cells[1:]))
    stated = looks.stated_failures(", ".join(aside.cells))
    if is_failed or stated > failures or not possible.issuperset(_figures(aside)):
        message = (
            f"this looks like a total, but the rows do not bear it out. {_or_ignore(aside.number)}"
        )
        raise RowError(aside.number, message)


def _is_note(aside: Aside, body: Body) -> bool:
    """Words where no result is, and unlike the name of a test whose result is missing."""
    (position, label), cells = _label(aside), aside.cells
    if is_comment(label):
        return True
    if not (body.size and _PROSE.search(label)):
        return False
    is_alone, is_last = sum(map(bool, cells)) == 1, aside.number > body.last_row
    stands_apart = is_last and (aside.number > body.last_row + 1 or ":" in label)
    if position in body.layout.counted or position >= len(body.columns):
        return (
            is_alone
            and len(body.columns) > 1
            and (stands_apart or (is_last and label.count(" ") > 1))
        )
    shapes = body.columns[position].shapes
    if looks.shape(label) in shapes or looks.is_date(looks.shape(label)):
        return False
    results = [cells[k] for k in body.layout.counted if cells[k]]
    if results:  # as in "Checked by:, J Smith"
        is_result = any(looks.says_trouble(cell) or looks.shape(cell) == "9" for cell in results)
        return is_last and label.endswith((":", " by")) and not is_result
    return stands_apart or ((is_alone or is_last) and not any(map(_TWO_WORDS.search, shapes)))


def _fault(aside: Aside, body: Body) -> str:
    layout, cells = body.layout, aside.cells
    if any(cells[len(body.columns) :]):
        return too_wide(cells, len(body.columns))
    if layout.outcome is None:
        position = next(k for k in layout.counted if not layout.is_amount(cells[k]))
        cause = f"is '{cells[position]:.60}', but must be a number."
    else:
        position = layout.outcome
        cause = (
            f"is '{cells[position]:.60}', which is neither a pass nor a fail. Correct it, or map it"
            f" to pass or fail with `outcomes: {{{cells[position]:.60}: …}}`."
        )
    return (
        f"{unreadable(body.columns[position], cells[position], cause)} {_or_ignore(aside.number)}"
    )
