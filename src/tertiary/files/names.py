"""Names of files and folders, as other systems than Linux see them."""

import re
import unicodedata

_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\.|$)", re.IGNORECASE)
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_LONGEST = 255


def folded(name: str) -> str:
    """The name as macOS and Windows compare it."""
    return unicodedata.normalize("NFC", name).casefold().rstrip(". ")


def windows_objection(name: str) -> str | None:
    """Why Windows would refuse this name for a file or a folder, or silently take it for another."""
    if found := _FORBIDDEN.search(name):
        return f"Windows allows no {found[0]!r} in a name"
    if found := _DEVICE.match(name):
        return f"Windows keeps the name {found[1]!r} for a device"
    if name.endswith((".", " ")) and name not in (".", ".."):
        return "Windows allows no name that ends in a dot or a space"
    if len(name) > _LONGEST:
        return f"Windows allows no name of more than {_LONGEST} characters"
    return None
