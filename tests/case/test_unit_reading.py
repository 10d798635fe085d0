import pytest

from claimbound.case.number_reading import NumberError
from claimbound.case.unit_reading import read_with_unit

KINDS = {"time": "hours", "chance": "probability", "pfd": "probability", "number": "count"}


def read(given, dimension):
    return read_with_unit(given, KINDS.get(dimension, "real"), dimension)


@pytest.mark.parametrize(
    ("dimension", "value", "forms"),
    [
        ("time", 1.5, "90 min|1h 30min|1,5 h|5400 s|1.5 Hours|1 hr 30 mins"),
        ("time", 8760, "1 year|12 months|365 days|1y|1 a|8,760 h|8 760 hrs|1 reactor-year|8760"),
        ("time", 876, "0.1 years|1.2 months"),
        ("time", 13140, "1 year 6 months|18 mo"),
        ("time", 336, "2 weeks|2 wk."),
        ("time", 5e6, "5 million hours|5e6 h|5×10⁶ h|5 x 10^6 operating hours"),
        ("time", 87_600_000, "10,000 years"),
        ("months", 60, "5 years|60|60 months|43800 h"),
        ("rate", 2e-6, "2e-6/h|2e-6 per hour|2E-6 / hr|2e-6 h^-1|2×10⁻⁶ h⁻¹|2000 FIT|2,000 fits"),
        ("rate", 3e-6, "3 per million hours|3/1e6 h|3 per 10^6 h|3 fpmh|3 failures per million h"),
        ("rate", 2 / 8_760_000, "0.002/yr|0.002 /yr|2e-3 per year|0.002 per annum|0.002 p.a."),
        ("rate", 1 / 876_000, "1 in 100 years|once in 100 years|once every 100 years|0.01 a year"),
        ("rate", 1 / 87_600_000, "1 in 10,000 years|1e-4/a|1e-4 per reactor-year"),
        ("chance", 1e-4, "1 in 10,000|1 in 10 000|1 in 1e4|1/10000|one in 10^4|100 in a million"),
        ("pfd", 1e-4, "1e-4 per demand|1e-4/demand|1 in 10,000 demands|0.01% per demand"),
        ("level", 1e-3, "1 in 1000|0.1%|1e-3/h"),
        ("number", 2_500_000, "2.5 million"),
    ],
)
def test_each_form_gives_the_nearest_float(dimension, value, forms):
    assert {form: read(form, dimension) for form in forms.split("|")} == dict.fromkeys(
        forms.split("|"), value
    )


@pytest.mark.parametrize(
    ("dimension", "code", "forms"),
    [
        ("time", "ambiguous-number", "6 m|6M|1 y 6 m|1,500 years|50.000 h"),
        ("time", "mixed-units", "2/yr|120 FIT|1 in 10|1/2 year"),
        ("time", "not-a-number", "year|6 fortnights|>1 year|5 working days|1-2 years|1 year -1 d"),
        ("time", "number-range", "-1 year|1e29 years"),
        ("rate", "mixed-units", "1 year|1 in 1000|1e-4 per demand"),
        ("rate", "ambiguous-number", "1/m|1,500/yr"),
        ("rate", "not-a-number", "per year|2% per year|1/h/h|-1 per -1 h|1e-8 per mile"),
        ("rate", "number-range", "1 in 0 years"),
        ("rate", "number-precision", "1e-320 FIT"),
        ("pfd", "mixed-units", "1e-4/h|1 in 100 years|10 FIT|8 h"),
        ("pfd", "number-range", "3 in 2|1 in 0"),
        ("pfd", "ambiguous-number", "1 in 10.000"),
        ("chance", "mixed-units", "0.9 per demand"),
        ("number", "mixed-units", "1 year"),
    ],
)
def test_what_is_doubtful_or_of_the_wrong_kind_is_refused(dimension, code, forms):
    for form in forms.split("|"):
        with pytest.raises(NumberError) as caught:
            read(form, dimension)
        assert (form, caught.value.code) == (form, code)
        assert form in str(caught.value)
