"""A site's records counted into bins, and the law of the seas that are too rare to have been recorded."""

from tertiary.climate.site import SiteClimate, Tail

__all__ = ["SiteClimate", "Tail"]
