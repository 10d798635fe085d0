"""Tells Western European text from what another code page looks like in Windows-1252."""

import re

_SMALL, _CAPITAL = "ß-öø-ÿœšž", "À-ÖØ-ÞŒŠŽŸ"
_ACCENTED = _SMALL + _CAPITAL
_LETTER = f"[A-Za-z{_ACCENTED}]"
_START, _END = f"(?<!{_LETTER})", f"(?!{_LETTER})"
_NOT_ASCII = r"[^\x00-\x7f]"
_WORD = re.compile(r"[0-9]?[A-Za-z\x80-\uffff]+")

# Each pattern, with an example of what it finds and the text that was meant.
_ODDITIES = (
    # Other scripts come out as runs of accented letters and signs.
    f"[{_ACCENTED}]{{3}}",  # Îòêàç, Отказ
    f"{_START}[{_ACCENTED}]{{2}}{_END}",  # äà, да
    rf"[{_ACCENTED}][^\x00-\x7f\xa0]{{3}}",  # Ê§°Ü, 失败
    rf"[Â-Å][^\x00-\x7f{_ACCENTED}]|â{_NOT_ASCII}{{2}}",  # Ã©, é in UTF-8
    # Letters come out as signs.
    rf"{_LETTER}[^\x00-\x7f{_ACCENTED}\xa0\xad’‘´–—…·×±°µ²®™]+{_LETTER}",  # St”rung, Störung
    "[ƒˆ˜¤¦¨¬¯¸‡]",  # ˆ, à
    f"{_LETTER}[‚„†‰¡¢£¥§¾¼¿]",  # test‚, testé
    f"[‚†‰¢¥¹³¾¼][a-z{_SMALL}]",  # ‚chec, échec
    f"(?!m){_LETTER}[¹³]",  # by³, był
    "[cs]i—n",  # presi—n, presión
    # Signs and small letters come out as letters of the wrong case.
    f"[a-z{_SMALL}][{_CAPITAL}]",  # rŽacteur, réacteur
    f"{_START}[{_SMALL}][A-Z]",  # øC, °C
    f"[0-9](?![èøØÅ])[{_ACCENTED}¡]",  # 5æs, 5µs
    f"{_START}(?![ÀÁÅÆÈÉÍÓÖØÚ])[{_CAPITAL}]{_END}",  # Ð, –
    "[ÒÕ][a-z]",  # Òsafe, “safe
    # Letters come out where no large Western language puts them.
    f"[šžŽŸýÝÿð]|{_LETTER}[Šþ]",  # baþarýlý, başarılı
    f"[ìù]{_LETTER}",  # bìh, běh
    f"{_START}[èÈ](?!re|me){_LETTER}|è[aeiouáí]",  # èerpadlo, čerpadlo
    "ø[áéí]|[pPt]ø[ei]",  # pøi, při
    f"[aeiouy]æ{_END}|[ij]ê(?!n)",  # byæ siê, być się
    "œ(?![uidnsl])|ñ(?![aeiouáéíóú])",  # koñca, końca
    "õ(?!e)|(?<![dr])û(?![clmnrt])",  # elsõ mûszak, első műszak
    f"[ao]á{_LETTER}{{2}}",  # groáer, großer
    f"{_START}º[a-z]|(?<![cçfhlmrv])ã(?![eos])",  # ºi pompã, şi pompă
)
_ODD = re.compile("|".join(_ODDITIES))


def odd_word(text: str) -> tuple[str, int] | None:
    """The first word that Western text would hardly hold, and its line."""
    seen = set()
    for number, line in enumerate(text.split("\n"), 1):
        for word in () if line.isascii() else _WORD.findall(line):
            if word not in seen and not word.isascii():
                if _ODD.search(word):
                    return word, number
                seen.add(word)
    return None
