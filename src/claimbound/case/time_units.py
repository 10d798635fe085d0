"""The units in which a length of time may be written."""

from fractions import Fraction

_SHORT = (
    ("milliseconds", Fraction(1, 3_600_000), "ms msec millis millisecond"),
    ("seconds", Fraction(1, 3600), "s sec secs sek sekunden secondes segundos secondi"),
    ("minutes", Fraction(1, 60), "m min mins minute minuten minutos minuti minuter"),
    ("hours", Fraction(1), "h hr hrs hour std stunden heures horas"),
    ("days", Fraction(24), "d day tage jours"),
)
_CALENDAR = (
    ("weeks", Fraction(168), "wk wks week wochen semaines"),
    ("months", Fraction(730), "mo mos mth mths month monate"),
    ("years", Fraction(8760), "y yr yrs year jahre"),
)

EXACT_HOURS_IN = {unit: hours for unit, hours, _ in (*_SHORT, *_CALENDAR)}
HOURS_IN = {unit: float(hours) for unit, hours in EXACT_HOURS_IN.items()}
UNIT_SPELT = {word: unit for unit, _, words in _SHORT for word in (unit, *words.split())}
# Kept apart, because in a log these words more often name a date than a length of time.
CALENDAR_SPELT = {word: unit for unit, _, words in _CALENDAR for word in (unit, *words.split())}
ANY_UNIT_SPELT = UNIT_SPELT | CALENDAR_SPELT
CALENDAR_PLURALS = (
    "weeks",
    "wks",
    "wochen",
    "semaines",
    "months",
    "mths",
    "monate",
    "years",
    "yrs",
    "jahre",
)
# What may be counted in hours or years, as in reactor-years.
IN_SERVICE = (
    "operating",
    "running",
    "service",
    "calendar",
    "flight",
    "reactor",
    "plant",
    "device",
    "unit",
    "component",
    "fleet",
)
