"""The places at which a result has values, and the worst of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.design.site import Site
from tertiary.results.quantities import At
from tertiary.results.stored import StoredWave
from tertiary.results.theories import ByTheory

_ROUND_OFF = 1e-5  # of the highest run-up: single precision, after a solve


@dataclass(frozen=True)
class WorstPoint:
    """Where the water comes nearest to the deck; without a freeboard, where it climbs highest. Lengths are in m."""

    row: int = -1
    """Among the places; −1 if there is no result."""
    runup: float = math.nan
    margin: float = math.nan
    freeboard: float = math.nan
    x: float = math.nan
    y: float = math.nan
    body: str = ""
    point: str = ""
    """The name of a hull's point; empty on the waterline."""
    lee: bool = False

    @property
    def is_known(self) -> bool:
        return self.row >= 0

    @property
    def threat(self) -> float:
        """How far the water stands above the deck; without a freeboard, the run-up."""
        return -self.margin if math.isfinite(self.margin) else self.runup


def best_known(worst: ByTheory[WorstPoint]) -> WorstPoint:
    """The tertiary point or, failing that, the linear one."""
    return worst.tertiary if worst.tertiary.is_known else worst.linear


def severity_of(worst: ByTheory[WorstPoint]) -> tuple[int, float]:
    """Sorts the worst first: by margin, as hulls may differ in size; failing that by run-up; then by linear theory."""
    figures = (worst.tertiary.margin, -worst.tertiary.runup, worst.linear.margin, -worst.linear.runup, 0.0)
    return next((rank, figure) for rank, figure in enumerate(figures) if math.isfinite(figure))


@dataclass(frozen=True, eq=False)
class Places:
    """The waterline's stations, which come first, the gauges and the hulls' points. Arrays run over all of them."""

    x: Floats
    y: Floats
    name: np.ndarray
    """Of a gauge or a hull's point; empty for a station."""
    body: np.ndarray
    """The body's name."""
    freeboard: Floats
    """The height (m) that the water must stay below; NaN for none."""
    lee: Booleans
    stations: Integers
    """Rows, like the next two."""
    gauges: Integers
    hull_points: Integers
    ring: Integers
    """Of the stations alone, like their `distance` (m) along it."""
    distance: Floats

    @classmethod
    def of(cls, site: Site) -> "Places":
        """With the site's own rows."""
        names = np.full(len(site.points), "", object)
        for name, row in (*site.gauges.items(), *site.hull_points.items()):
            if row >= site.stations:
                names[row] = name
        return cls(
            x=site.points[:, 0],
            y=site.points[:, 1],
            name=names,
            body=np.array([body.name for body in site.bodies])[site.body],
            freeboard=np.where(site.has_relative, site.freeboard, np.nan),
            lee=site.in_lee,
            stations=np.arange(site.stations),
            gauges=np.array(list(site.gauges.values()), int),
            hull_points=np.array(list(site.hull_points.values()), int),
            ring=site.ring,
            distance=site.distance,
        )

    @classmethod
    def read(cls, wave: StoredWave) -> "Places":
        """In the order of `StoredWave.everywhere`."""
        stations, gauges = len(wave.array("waterline_x")), len(wave.array("gauge"))
        xs = [wave.array("waterline_x"), wave.array("gauge_x")]
        ys = [wave.array("waterline_y"), wave.array("gauge_y")]
        names = [""] * stations + wave.array("gauge").tolist()
        if wave.has("point"):
            xs.append(wave.array("point_x"))
            ys.append(wave.array("point_y"))
            names += wave.array("point").tolist()
        return cls(
            x=np.concatenate(xs),
            y=np.concatenate(ys),
            name=np.array(names, object),
            body=wave.everywhere("body").astype(str),
            freeboard=wave.everywhere("local_freeboard"),
            lee=wave.everywhere("lee"),
            stations=np.arange(stations),
            gauges=np.arange(stations, stations + gauges),
            hull_points=np.arange(stations + gauges, len(names)),
            ring=wave.array("waterline_ring"),
            distance=wave.array("waterline_distance"),
        )

    @classmethod
    def of_gauges(cls, gauges: Mapping[str, tuple[float, float]], lee: Sequence[bool], freeboard: float) -> "Places":
        """Of a wave that is not solved, and so has no waterline yet."""
        x, y = np.reshape(list(gauges.values()), (-1, 2)).T
        none = np.zeros(0, int)
        return cls(
            x=x,
            y=y,
            name=np.array(list(gauges), object),
            body=np.full(len(x), ""),
            freeboard=np.full(len(x), freeboard),
            lee=np.array(lee, bool),
            stations=none,
            gauges=np.arange(len(x)),
            hull_points=none,
            ring=none,
            distance=np.zeros(0),
        )

    def __len__(self) -> int:
        return len(self.x)

    @property
    def rows(self) -> dict[At, Integers]:
        """Of each kind of place."""
        return {"gauge": self.gauges, "waterline": self.stations, "point": self.hull_points}

    @property
    def judged(self) -> Integers:
        """The rows that a verdict is drawn from. A gauge only reports."""
        return np.concatenate([self.stations, self.hull_points])

    def judged_on(self, body: str) -> Integers:
        return self.judged[self.body[self.judged] == body]

    def worst(self, runup: Floats, among: Integers | None = None) -> WorstPoint:
        """Of the judged places, or `among` these rows. If any of them has a freeboard, only such places count."""
        rows = self.judged if among is None else among
        has_freeboard = np.isfinite(self.freeboard[rows])
        if has_freeboard.any():
            rows = rows[has_freeboard]
        if not len(rows) or not np.isfinite(runup[rows]).all():
            return WorstPoint()
        decks = self.freeboard[rows] if has_freeboard.any() else np.zeros(len(rows))
        excess = runup[rows] - decks
        # Of places that are equal but for round-off, as on a symmetric hull, always take the first.
        first = np.argmax(excess >= excess.max() - _ROUND_OFF * np.abs(runup[rows]).max())
        row, height = int(rows[first]), float(excess.max() + decks[first])
        return WorstPoint(
            row=row,
            runup=height,
            margin=float(self.freeboard[row] - height),
            freeboard=float(self.freeboard[row]),
            x=float(self.x[row]),
            y=float(self.y[row]),
            body=str(self.body[row]),
            point=str(self.name[row]),
            lee=bool(self.lee[row]),
        )
