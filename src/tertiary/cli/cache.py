"""`tertiary cache`."""

from enum import StrEnum
from typing import Annotated

import typer


class Action(StrEnum):
    show = "show"
    clear = "clear"


def cache(
    action: Annotated[Action, typer.Argument(help="What to do.")] = Action.show,
    clear: Annotated[bool, typer.Option("--clear", help="The same as `tertiary cache clear`.")] = False,
) -> None:
    """Show or clear the hulls' responses kept on disk.

    TERTIARY_CACHE_DIR sets the folder, and TERTIARY_CACHE_GB the limit on its size.
    """
    from tertiary.bem.cache import ResponseCache
    from tertiary.cli.terminal import say

    store = ResponseCache.from_environment()
    count, size = store.usage()
    if clear or action is Action.clear:
        store.clear()
        say(f"Removed {count} responses, {size / 1e6:.1f} MB, from {store.folder}.")
    else:
        say(f"{store.folder} holds {count} responses: {size / 1e6:.1f} MB, of at most {store.limit_bytes / 1e6:g} MB.")
