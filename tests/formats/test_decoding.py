"""Text in any code page is read rightly or flagged."""

import pytest

import claimbound
from claimbound.formats.common.decoding import decode
from tests.support import codes, errors_of

CASE = "format: 1\nnodes:\n  G1:\n    type: goal\n    text: {}\n"


def text_of(tmp_path, content):
    (tmp_path / "case.yaml").write_bytes(content)
    case = claimbound.load(tmp_path / "case.yaml")
    doubts = [found.line for found in case.diagnostics if found.code == "doubtful-encoding"]
    return case.nodes["G1"].text, doubts


@pytest.mark.parametrize(
    "text",
    [
        "L’arrêt d’urgence a été testé «\xa0à froid\xa0», où la 2ème pompe créée est sûre. Ça coûte 5 €",
        "Die Prüfung „groß“ – Größe, Maßnahme, Öl und Überdruck, GRÖßE",
        "¿Está la válvula cerrada? ¡Sí! Presión, año, 2ª señal, nº 3",
        "A proteção não falhou às três, põe o usuário em emergência amanhã",
        "È così, perché più velocità è già lì",
        "Nødstop prøvet på ø, Ångström, säkerhet, hätäpysäytys, geïnstalleerd",
        "5 µs at 20 °C ±2, 3 m³/h, 10 mm², Ø50, 3ø, 1×10, ½ turn, §4, £5, 2‰, © Acme™",
        "It’s “safe”—we think… • Müller, José, Søren, Zoë, François, Škoda",
    ],
)
def test_western_text_is_read_quietly(tmp_path, text):
    assert text_of(tmp_path, CASE.format(text).encode("cp1252")) == (text, [])


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1250", "Čerpadlo se zastaví"),
        ("cp1250", "Ventil se otevře při poruše"),
        ("cp1250", "Pompa zatrzymuje się"),
        ("cp1250", "Zawór działa"),
        ("cp1250", "A szivattyú működik"),
        ("cp1250", "Pompa se opreşte"),
        ("iso8859-2", "Błąd pompy"),
        ("cp1251", "Насос останавливается"),
        ("cp1251", "да"),
        ("koi8-r", "Отказ"),
        ("cp1253", "Η αντλία σταματά"),
        ("cp1254", "Test başarılı"),
        ("cp1255", "המשאבה נעצרת"),
        ("shift_jis", "ポンプは止まる"),
        ("gbk", "泵停止"),
        ("big5", "測試失敗"),
        ("euc-kr", "펌프 정지"),
        ("mac_roman", "Le réacteur démarre"),
        ("mac_roman", "Prüfung bestanden"),
        ("mac_roman", "La presión baja"),
        ("mac_roman", "It’s safe"),
        ("cp437", "Keine Störung"),
        ("cp437", "Up to 20°C"),
        ("cp850", "Un échec"),
        ("cp850", "La presión baja"),
    ],
)
def test_another_code_page_is_flagged_at_its_line(tmp_path, encoding, text):
    assert text_of(tmp_path, CASE.format(text).encode(encoding))[1] == [5]


def test_a_byte_that_windows_1252_lacks_is_refused(tmp_path):
    content = CASE.format("Prüfung").encode("cp850")
    assert codes(errors_of(text_of, tmp_path, content)) == ["bad-encoding"]


@pytest.mark.parametrize("text", ["Arrêt", "It’s", "“Safe”", "Насос", "ポンプ"])
def test_utf_8_with_a_stray_byte_is_read_and_flagged(tmp_path, text):
    content = CASE.format(text).encode() + "title: 20 °C\n".encode("cp1252")
    assert text_of(tmp_path, content) == (text, [6])
    assert claimbound.load(tmp_path / "case.yaml").title == "20 °C"


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("heading", ["Result", "Результат", "一回目"])
def test_utf_16_needs_no_mark(encoding, heading):
    text = f"{heading}\npass\nfail\n"
    assert decode(text.encode(encoding), "log.csv") == (text, [])


def test_a_declared_encoding_is_believed(tmp_path):
    xml = '<?xml version="1.0" encoding="windows-1251"?><XMI><claim id="G1" content="Отказ"/></XMI>'
    assert text_of(tmp_path, xml.encode("cp1251")) == ("Отказ", [])


def test_a_doubt_about_the_code_page_survives_a_syntax_error(tmp_path):
    (tmp_path / "case.yaml").write_bytes(CASE.format("[Насос останавливается").encode("cp1251"))
    with pytest.raises(claimbound.CaseError) as caught:
        claimbound.load(tmp_path / "case.yaml")
    assert codes(caught.value.diagnostics) == ["syntax", "doubtful-encoding"]
