"""The units in which a length of time may be written."""

_SPELLINGS = (
    ("milliseconds", 1 / 3_600_000, "ms msec millis millisecond"),
    ("seconds", 1 / 3600, "s sec secs sek sekunden secondes segundos secondi"),
    ("minutes", 1 / 60, "m min mins minute minuten minutos minuti minuter"),
    ("hours", 1.0, "h hr hrs hour std stunden heures horas"),
    ("days", 24.0, "d day tage jours"),
)

HOURS_IN = {unit: hours for unit, hours, _ in _SPELLINGS}
UNIT_SPELT = {word: unit for unit, _, words in _SPELLINGS for word in (unit, *words.split())}
