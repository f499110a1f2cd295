"""What each program calls the parts of a spectrum in NetCDF, and what holds where its file is silent."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ProgramLayout:
    """`moments` are a mean direction and a spread, or NDBC's α₁, r₁, α₂ and r₂.

    `convention` is a key of `conventions.MEANINGS`, or None if it is not known. `writer` is given where the names
    prove which program wrote the file, and that program has only the one convention.
    """

    density: str
    frequency: tuple[str, ...]
    direction: tuple[str, ...] = ()
    moments: tuple[str, ...] = ()
    unit: str = "m2 s rad-1"
    angle_unit: str = "degree"
    convention: str | None = "from"
    writer: str = ""


_NDBC_MOMENTS = ("mean_wave_dir", "wave_spectrum_r1", "principal_wave_dir", "wave_spectrum_r2")
_CDIP_MOMENTS = ("waveMeanDirection", "waveSpread")

WAVESPECTRA = ProgramLayout("efth", ("freq",), ("dir",), ("dmf", "dsprf"), "m2 s degree-1", writer="wavespectra")
ERA5 = ProgramLayout(
    "d2fd", ("frequencyNumber", "frequency"), ("directionNumber", "direction"), convention="to", writer="ECMWF"
)
# WWM moves energy along x with cos(SPDIR).
WWM = ProgramLayout("AC", ("SPSIG",), ("SPDIR",), angle_unit="radian", convention="cartesian", writer="WWM")
# As in the NORA3 hindcast. Its density is labelled m² s, but is per radian too.
WAM = ProgramLayout("SPEC", ("freq", "frequency"), ("direction", "dir"), convention="to", writer="WAM")

LAYOUTS = (
    WAVESPECTRA,
    ProgramLayout("efth", ("frequency",), ("direction",), convention="to"),  # WAVEWATCH III
    ProgramLayout("ef", ("f", "frequency"), moments=("th1m", "sth1m"), unit="m2 s", convention=None),
    ProgramLayout("density", ("frequency",), ("direction",), angle_unit="radian"),  # SWAN
    ProgramLayout("energy_1d", ("frequency",), moments=("theta_1d", "spread_1d"), unit="m2 s", convention=None),
    ProgramLayout("spectral_wave_density", ("frequency",), moments=_NDBC_MOMENTS, unit="m2 s"),
    ProgramLayout("waveEnergyDensity", ("waveFrequency",), moments=_CDIP_MOMENTS, unit="m2 s", convention=None),
    ERA5,
    WWM,
    WAM,
)
