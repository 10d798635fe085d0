import pytest

from claimbound.case.number_reading import NumberError, read_number


@pytest.mark.parametrize(
    ("kind", "value", "forms"),
    [
        (
            "probability",
            1e-3,
            [
                "1e-3",
                "1E-03",
                "10^-3",
                "1×10⁻³",
                "1 x 10^-3",
                "10⁻³",
                "1e−3",
                "10**-3",
                "0.1%",
                ".001",
                "0,001",
                "1,0E-03",
                " 00.001 ",
            ],
        ),
        ("probability", 0.99, ["99%", "99 %", "0,99", "9.9e-1", "99,0\u00a0%"]),
        ("probability", 0.999, ["99.9%", "0,999"]),
        (
            "count",
            50000,
            [
                "50,000",
                "50 000",
                "50\u202f000",
                "50'000",
                "50_000",
                "5e4",
                "050000",
                "50000.0",
                "5×10⁴",
                "+50000",
            ],
        ),
        ("count", 1200000, ["1,200,000", "1.200.000", "1.2e6"]),
        ("count", 10, ["010"]),
        ("hours", 8760.5, ["8,760.5", "8 760,5", "8760,5"]),
    ],
)
def test_numbers_as_people_type_them(kind, value, forms):
    assert [read_number(form, kind) for form in forms] == [value] * len(forms)


@pytest.mark.parametrize(
    ("kind", "given", "code"),
    [
        ("probability", 99, "number-range"),
        ("probability", "-1e-3", "number-range"),
        ("probability", "0.99999999999999999999", "number-precision"),
        ("probability", "1e-400", "number-precision"),
        ("probability", float("nan"), "not-a-number"),
        ("probability", ".nan", "not-a-number"),
        ("probability", True, "not-a-number"),
        ("probability", "10-3", "not-a-number"),
        ("real", "1e999", "not-a-number"),
        ("real", "1,500", "ambiguous-number"),
        ("count", "50.000", "ambiguous-number"),
        ("hours", "50.000", "ambiguous-number"),
        ("count", "50,00,0", "not-a-number"),
        ("count", "5 0", "not-a-number"),
        ("count", "0x10", "not-a-number"),
        ("count", "10%", "not-a-number"),
        ("count", 1.5, "not-whole"),
    ],
)
def test_what_is_doubtful_is_refused(kind, given, code):
    with pytest.raises(NumberError) as caught:
        read_number(given, kind)
    assert caught.value.code == code
