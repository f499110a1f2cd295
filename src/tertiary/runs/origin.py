"""The case that a file on disk was made from."""

import hashlib
from dataclasses import dataclass


@dataclass(frozen=True)
class Origin:
    """Digests of a case's text and of the files that it reads. The latter is empty if there are none, or not known."""

    text: str
    files: str = ""

    @classmethod
    def of(cls, case_text: str, files_digest: str = "") -> "Origin":
        text = "\n".join(case_text.splitlines())  # whatever its line endings
        return cls(hashlib.sha256(text.encode(errors="replace")).hexdigest(), files_digest)

    def agrees_with(self, other: "Origin") -> bool:
        if MANY_CASES in (self, other):
            return True
        files_are_known = bool(self.files and other.files)
        return self.text == other.text and (self.files == other.files or not files_are_known)


MANY_CASES = Origin("many")
"""The origin of a batch's own tables and report, which no single case outdates."""
