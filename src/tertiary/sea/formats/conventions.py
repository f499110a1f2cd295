"""How a NetCDF file measures its directions, from its labels and from what is known of the program that wrote it."""

import re
from dataclasses import dataclass

from tertiary.arrays import Floats
from tertiary.errors import ParameterError
from tertiary.sea.distributions import from_cartesian
from tertiary.sea.formats.netcdf_file import NetcdfFile, Variable

MEANINGS = {
    "from": "the compass bearing that waves come from",
    "to": "the compass bearing that they go towards",
    "cartesian": "where they travel, anticlockwise from east",
}
CHOICES = "; ".join(f'"{name}" for {meaning}' for name, meaning in MEANINGS.items())
_WORDS = {
    "cartesian": r"cartesian",
    "to": r"\bto[ _]direction|_to_direction|towards|(?:going|travell?ing|propagating)[ _]to|oceanographic",
    "from": r"from[ _]direction|coming[ _]from|from which|nautical|meteorological",
}


@dataclass(frozen=True)
class Convention:
    """`name` is a key of MEANINGS. `contradiction` says why it cannot be trusted, if the evidence disagrees."""

    name: str = "from"
    is_assumed: bool = False
    contradiction: str = ""

    def bearings(self, degrees: Floats) -> Floats:
        """The compass bearings that the waves come from."""
        if self.name == "cartesian":
            return from_cartesian(degrees)
        return degrees + 180 if self.name == "to" else degrees

    def require_clear(self) -> None:
        if self.contradiction:
            raise ParameterError(
                f"{self.contradiction}, so the sea could be turned round. Find out which is right, and say so with "
                f"directions: {CHOICES}.",
                "directions",
            )


def convention_of(file: NetcdfFile, angle: Variable, usual: str | None, writer: str = "") -> Convention:
    """`usual` holds where the file is silent. `writer` names a program that is known never to use another."""
    said = _labels(file, angle)
    if writer and usual:
        said[f"{writer}, whose layout it has, writes"] = usual
    if len(set(said.values())) > 1:
        evidence = ", and ".join(f'{source} "{name}"' for source, name in said.items())
        return Convention(contradiction=f"{file.path} contradicts itself on how {angle.name} is measured: {evidence}")
    if name := next(iter(said.values()), usual):
        return Convention(name)
    return Convention(is_assumed=True)


def _labels(file: NetcdfFile, angle: Variable) -> dict[str, str]:
    """The convention that each label states, by the words that introduce it in a message."""
    texts = {
        "its standard_name says": angle.text("standard_name"),
        "its long_name says": angle.text("long_name"),
        "its units say": angle.text("units"),
        "the file's Directional_convention says": file.attributes.get("directional_convention", ""),
    }
    said = {source: name for source, text in texts.items() if (name := _named_in(text))}
    if "cartesian" in said.values():  # no standard name can say so, and writers leave the usual names in place
        return {source: name for source, name in said.items() if name == "cartesian"}
    return said


def _named_in(text: str) -> str | None:
    return next((name for name, words in _WORDS.items() if re.search(words, text, re.IGNORECASE)), None)
