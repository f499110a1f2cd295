"""What all the tables of a case file share: known keys only, and a plain word for each that is missing."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, model_validator

from tertiary.cases import values
from tertiary.errors import InputError, ParameterError


class UnknownKeyError(ParameterError):
    """A key that the section does not have, with the nearest one that it has."""

    def __init__(self, key: str, known: list[str], near: str | None, is_synonym: bool = False) -> None:
        super().__init__(f"unknown key {values.shown(key)}.", key)
        self.known, self.near, self.is_synonym = known, near, is_synonym


class Section(BaseModel):
    """A table of a case file."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, ser_json_inf_nan="strings")

    # Other programs' words for our keys, too unlike them for a match by spelling.
    _synonyms: ClassVar[dict[str, str]] = {}
    _example: ClassVar[str] = "a table of keys"

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            raise ParameterError(f"{cls._example} is needed here, not {values.shown(given)}.")
        known = list(cls.model_fields)
        for key in given:
            if key not in known:
                if (synonym := cls._synonyms.get(key.lower())) in known and synonym not in given:
                    raise UnknownKeyError(key, known, synonym, is_synonym=True)
                raise UnknownKeyError(key, known, values.nearest(key, known))
        if missing := [key for key, field in cls.model_fields.items() if field.is_required() and key not in given]:
            verb, them = ("is", "it") if len(missing) == 1 else ("are", "them")
            raise ParameterError(f"{' and '.join(missing)} {verb} missing. Add {them}.")
        return given

    def _refuse_both(self, first: str, second: str) -> None:
        if getattr(self, first) is not None and getattr(self, second) is not None:
            raise ParameterError(f"{first} and {second} are both given. Keep one of them.", second)

    @contextmanager
    def _pointing_at_keys(self) -> Iterator[None]:
        """Give a refusal the line of the key with which its message begins."""
        try:
            yield
        except InputError as error:
            first_word = re.findall(r"\w+", str(error))[0]
            raise ParameterError(str(error), first_word if first_word in self.model_fields_set else None) from None
