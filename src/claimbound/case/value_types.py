"""The kinds of value in a case file, as pydantic types, and the base of every model."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    AliasChoices,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import PydanticCustomError

from claimbound.case.document import as_list, as_text, keyword
from claimbound.case.number_reading import Kind, NumberError
from claimbound.case.unit_reading import Dimension, in_years, read_with_unit
from claimbound.diagnostics import did_you_mean
from claimbound.spelling import invisible_hint

FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
# The second name of a key, where it has one.
OTHER_NAMES = {"hours": "years", "rate": "pfh"}


def problem(code: str, message: str) -> PydanticCustomError:
    """A validation error whose message continues a sentence about the key."""
    return PydanticCustomError("claimbound", "{message}", {"code": code, "message": message})


class Strict(BaseModel):
    """Frozen, with keys in any letter case. An unknown key or an empty value is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    _keys: ClassVar[frozenset[str]] = frozenset()

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        cls._keys = frozenset(cls.model_fields)

    @classmethod
    def expand(cls, given: Any) -> Any:
        """Turn a short form into the mapping that it stands for."""
        return given

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return cls.expand(given)
        if cls._keys.issuperset(given):
            return given
        tidy = {key if key in cls._keys else keyword(key): value for key, value in given.items()}
        if len(tidy) < len(given):
            raise problem("repeated-key", "has the same key twice, in different letter case.")
        for other, key in other_names(cls).items():
            if other in tidy and key in tidy:
                raise problem("clashing-key", f"gives both `{key}` and `{other}`. Keep one.")
            if other in tidy and other == "years":
                tidy[other] = in_years(tidy[other])
        return tidy


def or_other_name(key: str) -> Any:
    """The field for an optional key that may also be written under its second name."""
    return Field(default=None, validation_alias=AliasChoices(key, OTHER_NAMES[key]))


def other_names(model: type[BaseModel]) -> dict[str, str]:
    """Each second name that the model takes, with the key that it stands for."""
    fields = model.model_fields
    return {
        other: key
        for key, other in OTHER_NAMES.items()
        if key in fields and fields[key].validation_alias == AliasChoices(key, other)
    }


def keys_of(model: type[BaseModel]) -> list[str]:
    return [*model.model_fields, *other_names(model)]


def _number(kind: Kind, dimension: Dimension = "number") -> BeforeValidator:
    def read(given: object) -> float | int:
        try:
            value = read_with_unit(given, kind, dimension)
        except NumberError as error:
            raise problem(error.code, str(error)) from None
        return int(value) if kind == "count" else value

    return BeforeValidator(read)


def _number_schema(kind: str = "number", **limits: float) -> WithJsonSchema:
    # Text stands for the forms that YAML does not read as numbers, such as 99%, 10^-3 and 8 h.
    typed = {"type": "string", "pattern": r"^\s*([-+]?[0-9.,]|[Oo]nc?e )"}
    return WithJsonSchema({"anyOf": [{"type": kind, "minimum": 0, **limits}, typed]})


def _above_zero(value: float) -> float:
    if value <= 0:
        raise problem("number-range", "is 0, but must be more than 0.")
    return value


def read_text(given: object) -> str:
    text = "" if given is None else as_text(given)
    if text is None:
        message = "must be text. Put it in quotes if it holds ': ' or brackets."
        if isinstance(given, Mapping) and given:
            message += f" If '{next(iter(given))!s:.60}' is a key of its own, indent it less."
        raise problem("not-text", message)
    return text


def _read_id(given: object) -> str:
    text = as_text(given)
    if text is None or not text.strip():
        raise problem("bad-id", "must name a node by its id.")
    return text.strip()


def _read_ids(given: object) -> tuple[str, ...]:
    return tuple(map(_read_id, as_list(given)))


def _read_flag(given: object) -> bool:
    if keyword(given) not in FLAGS:
        message = f"is '{given!s:.60}', but must be true or false.{invisible_hint(str(given))}"
        raise problem("not-a-flag", message)
    return FLAGS[keyword(given)]


def _not_empty(given: object) -> object:
    if given is None:
        raise problem("empty-value", "is empty. Fill it in, or remove the key.")
    return given


def one_of(*words: str, **synonyms: str) -> BeforeValidator:
    """Accept these words in any letter case, and with spaces or underscores for hyphens."""
    meanings = {word: word for word in words} | synonyms

    def read(given: object) -> str:
        word = keyword(given).replace("_", "-").replace(" ", "-")
        if given is None or word not in meanings:
            choices = f"must be one of {', '.join(meanings)}.{did_you_mean(word, meanings)}"
            raise problem("unknown-keyword", f"is '{read_text(given):.60}', but {choices}")
        return meanings[word]

    return BeforeValidator(read)


Positive = AfterValidator(_above_zero)
# A key that is left out has its default. One that is left blank is a mistake, and may hide a doubt.
NotEmpty = BeforeValidator(_not_empty)

Probability = Annotated[float, _number("probability", "chance"), _number_schema(maximum=1)]
Pfd = Annotated[float, _number("probability", "pfd"), _number_schema(maximum=1)]
Count = Annotated[int, _number("count"), _number_schema("integer")]
Hours = Annotated[float, _number("hours", "time"), _number_schema()]
# Seldom in thousands, so that a bare 1,500 is refused.
FewHours = Annotated[float, _number("real", "time"), _number_schema()]
Months = Annotated[float, _number("real", "months"), _number_schema()]
Rate = Annotated[float, _number("real", "rate"), _number_schema()]
PfdOrRate = Annotated[float, _number("real", "level"), _number_schema()]
Real = Annotated[float, _number("real"), _number_schema()]
Flag = Annotated[bool, BeforeValidator(_read_flag)]

_SCALAR = {"type": ["string", "number", "boolean"]}
Text = Annotated[str, BeforeValidator(read_text), WithJsonSchema(_SCALAR)]
Id = Annotated[str, BeforeValidator(_read_id), WithJsonSchema(_SCALAR)]
Ids = Annotated[
    tuple[str, ...],
    BeforeValidator(_read_ids),
    WithJsonSchema({"anyOf": [_SCALAR, {"type": "array", "items": _SCALAR}]}),
]
