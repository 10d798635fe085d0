"""What a single cell or heading looks like.

No list here decides what is safe to count: a word that is missing from one leaves its row or column
to be judged by its values.
"""

import re

UNCOMPUTED = "#UNCOMPUTED!"
"""Stands for a formula with no saved result."""


def listed(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(","))


PASSES = frozenset(listed("pass, passed, p, ok, success, successful, succeeded, ✓, ✔"))
FAILS = frozenset(listed("fail, failed, f, failure, nok, not ok, ✗, ✘"))
YES, NO = listed("1, 1.0, true, yes, y"), listed("0, 0.0, false, no, n")

_NOTHING = re.compile(r"|0+([.,]0*)? ?%?|[-–—./]+|n/?a|n\.a\.|none|nil|null|nan|keine")
_TROUBLE = re.compile(
    r"(fail(s|ed|ures?)?|nok|not ok|ko|ng|n\.? ?i\.? ?o\.?|[✗✘❌✖☒]\ufe0f?|bad"
    r"|error|errored|fault|faulty|abort(ed)?"
    r"|skip(ped)?|time(d)? ?out|inconclusive|invalid|void|blocked|cancell?ed|crash(ed)?|missed|rejected"
    r"|not (run|executed|tested|passed|done)|did not \w+|no (trip|response)|pending|dry run|duplicate"
    r"|unsuccessful|fehler|fehlgeschlagen|nicht bestanden|[ée]chec|[ée]choué"
    r"|d[ée]faillant|fallo|fallito|mislukt|不合格|失败)"
    # "Failed - see NCR" and "failed to trip" are verdicts. "Failed sensor" names a scenario.
    r"(\W*$| ?[(:;,!]| [-–]|(?<=ed) (to|on|at|first|once|twice|after|but|then)\b)"
)
_FAILURES = (
    r"(?:fail(?:s|ed|ures?)|miss(?:ed|es)|ausf[aä]lle?|fehler|[ée]checs?|d[ée]faillances?"
    r"|fall[oa]s?|falhas?|guast[oi]|storing(?:en)?|отказ\w*)"
)
_NAMES_FAILURES = re.compile(_FAILURES)
_STATED_FAILURES = re.compile(
    rf"(?<![\w.:/-])(\d{{1,9}})x? (?:[a-z]+ )?{_FAILURES}\b"
    rf"|\b{_FAILURES}(?: [a-z]+)? ?[:=,] ?(\d{{1,9}})\b(?![./:-]\d)"
)
_SOME_FAILURE = re.compile(
    r"\b(one|two|three|several) (\w+ )?fail(ed|ures?)\b"
    r"|(?<!never )\bfailed to (open|close|trip|start|stop|operate|respond)\b"
    r"|(\d|\b(test|demand|trial|run)s?) (has |had |also )?failed\b"
    r"|^(a )?failure (on|at|during) |\bfailures? (was |were )?(seen|observed|occurred|recorded)\b"
)
_ABOUT_FAILURES = re.compile(
    rf"\b({_FAILURES}|fail\w*|errors?|faults?|abort\w*|skip\w*|inconclusive|nok|defects?|reject\w*"
    r"|anomal\w*|ncrs?|retries|retry|invalid|not run|fehler\w*|ausf[aä]ll\w*)\b"
)
VERDICT_WORDS = (
    r"results?|outcomes?|verdict|ergebnis|r[ée]sultaa?t|resultado|esito|результат|结果|結果"
)
_NOTES = re.compile(
    r"\b(notes?|comments?|remarks?|description|details?|observations?|bemerkung\w*)\b"
)
_MONTH = (
    r"(?:jan(?:uary?|vier)?|feb(?:ruary?)?|f[ée]vr?(?:ier)?|m[aä]r(?:ch|z|s)?|a[pv]r(?:il)?|ma[yi]|jun[ei]?|juin"
    r"|jul[yi]?|juil(?:let)?|aug(?:ust)?|ao[uû]t|sep(?:t|temb(?:er|re))?|o[ck]t(?:ob(?:er|re))?|nov(?:emb(?:er|re))?"
    r"|januari|februari|maart|mrt|mei|maj|august[ui]s?|ene|abr|ago|dic|gen|mag|giu|lug|ott"
    r"|d[eé][cz](?:emb(?:er|re))?|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?)"
)
_MONTHS = re.compile(rf"(?<![^\W\d]){_MONTH}(?![^\W\d])")
_DATE = re.compile(
    r"9([-/.])9\1+9.*|9[-/]9|9:9.*|(9(st|nd|rd|th)?\W*)?M(\W*(9|M)(st|nd|rd|th)?)*\W*(z|[ap]m|utc)?"
)
_DIGITS = re.compile(r"\d+")

TOTAL_STEMS = listed(
    "total, totaal, sum, all, gesamt, somm, итог, всего, 合计, 合計, 小计, 小計, 总计, 總計, 합계, razem, celkem,"
    " toplam, yhteensä, összesen, σύνολο, σ, ∑"
)
_TOTAL_WORDS = (
    r"\b((sub|sous)[- ]?)?(total[est]?|totaal|sum|summ?a|(gesamt|zwischen|end)?summe|somm[ae]|overall|summary"
    r"|(ins)?gesamt(ergebnis)?|итого|всего|合计|合計|小计|小計|总计|總計|합계|razem|celkem|toplam|yhteensä|összesen|σύνολο)\b"
)
# "A Total" and "Overall verdict:" are labels of totals. "Total loss of feedwater" is a test.
_TOTAL_LABEL = re.compile(
    rf"({_TOTAL_WORDS}|^all|^[σ∑])( (verdict|result|tests|demands|hours|g[ée]n[ée]ral))?\W*$"
)
_SUMMARY_WORD = re.compile(
    rf"{_TOTAL_WORDS}|\b(all|ytd|to date|average|mean|combined|cumulative|of which|davon"
    r"|(brought|carried) (forward|fwd|over)|[bc]/f(wd)?|übertrag|(previous|opening) balance)\b"
)


def folded(cell: str) -> str:
    return cell.strip().casefold()


def words(heading: str) -> list[str]:
    """Those of "TestCaseID" and "test_case_id" alike."""
    return re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def shape(cell: str) -> str:
    """What the members of a series share: "T9" for T1 and T20, and "9 M" for 3 May."""
    text = folded(cell)[:100]
    return "A" if len(text) == 1 and text.isalpha() else _DIGITS.sub("9", _MONTHS.sub("M", text))


def is_date(cell_shape: str) -> bool:
    return bool(_DATE.fullmatch(cell_shape))


def is_nothing(cell: str) -> bool:
    return bool(_NOTHING.fullmatch(folded(cell)))


def says_failed(cell: str) -> bool:
    """A lone F could mean anything, outside the column of outcomes."""
    return (word := folded(cell)) in FAILS and word != "f"


def says_trouble(cell: str) -> bool:
    return bool(_TROUBLE.match(folded(cell)))


def stated_failures(text: str) -> int:
    """The number in "2 further failures" or "Failed: 2", and 1 for "T7 failed"."""
    text = text.casefold()
    if not _NAMES_FAILURES.search(text):
        return 0
    if found := _STATED_FAILURES.findall(text):
        return max(int(before or after) for before, after in found)
    return int(bool(_SOME_FAILURE.search(text)) and not re.search(r"\b(no|none|zero)\b", text))


def is_about_failures(heading: str) -> bool:
    return bool(_ABOUT_FAILURES.search(" ".join(words(heading))))


def is_notes(heading: str) -> bool:
    return bool(_NOTES.search(" ".join(words(heading))))


def is_error(cell: str) -> bool:
    """As a spreadsheet shows a formula that went wrong."""
    return bool(re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|Err:\d+|#{3,}", cell))


def is_total_label(cell: str) -> bool:
    return bool(_TOTAL_LABEL.search(folded(cell)[-100:]))


def mentions_a_summary(cell: str) -> bool:
    return bool(_SUMMARY_WORD.search(cell.casefold()))
