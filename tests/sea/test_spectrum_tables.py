import contextlib
import pickle
import random
from pathlib import Path

import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.sea import read_spectrum

SHIPPED = Path(__file__).parents[2] / "cases" / "spectra" / "wind-sea-and-swell.csv"
FREQUENCY = np.array([0.05, 0.1, 0.125, 0.2, 0.25])
DENSITY = np.array([0, 2.5, 10.25, 1.5, 0])
OMEGA, PER_OMEGA = 2 * np.pi * FREQUENCY, DENSITY / (2 * np.pi)
HEADER = "f (Hz),S (m2/Hz)\n"


def rows(first=FREQUENCY, second=DENSITY):
    return "".join(f"{one:.15g},{other:.15g}\n" for one, other in zip(first, second, strict=True))


CLEAN = HEADER + rows()


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "sea.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_spectrum(path, **options)

    return read


def assert_is_the_spectrum(spectrum):
    assert spectrum.frequency_hz == pytest.approx(FREQUENCY)
    assert spectrum.density == pytest.approx(DENSITY)
    assert spectrum.notices == ()


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (CLEAN, None),
        ("frequency_hz,density_m2_per_hz\n" + rows(), None),
        ("Frequenz [Hz],Dichte [m²/Hz]\n" + rows(), None),
        ("frequency,S (m^2 Hz^-1)\n" + rows(), None),
        ("S (m2/Hz),f (Hz)\n" + rows(DENSITY, FREQUENCY), None),
        ("omega,S\n" + rows(OMEGA, PER_OMEGA), None),
        ("frequency (rad/s),S (m2 s/rad)\n" + rows(OMEGA, PER_OMEGA), None),
        ("ω (rad/s),S (m2/Hz)\n" + rows(OMEGA, DENSITY), None),
        ("period (s),S (m2/Hz)\n" + rows(1 / FREQUENCY), None),
        ("T (s),S (m2/s)\n" + rows(1 / FREQUENCY, DENSITY * FREQUENCY**2), None),
        ("f (Hz),S (cm2/Hz)\n" + rows(FREQUENCY, 1e4 * DENSITY), None),
        ("Density in ft2/Hz\nf (Hz),S\n" + rows(FREQUENCY, DENSITY / 0.3048**2), None),
        ("# frequency in Hz, density (cm^2/Hz), as logged\n" + rows(FREQUENCY, 1e4 * DENSITY), None),
        ("SWAN 41 run, point 3\n" + CLEAN, None),
        (rows(), "Hz"),
        ("f,S\n" + rows(OMEGA, PER_OMEGA), "rad/s"),
        (rows(1 / FREQUENCY), "s, m2/Hz"),
    ],
    ids=lambda value: ascii(value)[1:30],
)
def test_any_units_give_the_same_spectrum(read, text, unit):
    assert_is_the_spectrum(read(text, unit=unit))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("m2", "m²").replace("\n", "\r\n"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        "Bouée 4, 12 May\nHs,3.1\n\n" + CLEAN + ",\n,\n",
        HEADER + rows(FREQUENCY[::-1], DENSITY[::-1]),
        CLEAN.upper().rstrip(),
    ],
    ids=["crlf", "semicolons", "tabs", "titles", "descending", "capitals"],
)
def test_saved_forms_give_the_same_spectrum(read, text, encoding):
    assert_is_the_spectrum(read(text.encode(encoding)))


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        (rows(), None, "nothing says whether column 1 is in Hz, rad/s or seconds"),
        ("frequency,density\n" + rows(), None, "line 1: nothing says whether"),
        ("frequency (1/s),S\n" + rows(), None, "nothing says whether"),
        ("period (s),S\n" + rows(), None, "not clear whether column 'S' is a density per Hz"),
        ("omega (Hz),S\n" + rows(), None, "its name says otherwise"),
        (CLEAN, "rad/s", 'is in Hz, but unit is "rad/s"'),
        (CLEAN, "kHz", "unit cannot be 'kHz'"),
        ("Time (s),eta (m)\n" + rows(), None, "this is a record"),
        ("f (Hz),amplitude\n" + rows(), None, "not a variance density"),
        ("f (Hz),S m2/Hz/deg\n" + rows(), None, "not a variance density"),
        ("f (Hz),S/Smax\n" + rows(), None, "not a variance density"),
        ("f (Hz),normalised density\n" + rows(), None, "not a variance density"),
        ("f (Hz),log10 S\n" + rows(), None, "not a variance density"),
        ("Converted from cm2/Hz to m2/Hz\nf (Hz),S\n" + rows(), None, "name the units cm2/Hz and m2/Hz"),
        ("f (Hz),S1,S2\n0.1,1,2\n0.2,3,4\n", None, "3 columns"),
        (rows(DENSITY + FREQUENCY, FREQUENCY), "Hz", "out of order"),
        (CLEAN + "0.1,3\n", None, "line 7.*on line 3 too"),
        (CLEAN.replace("10.25", "NaN"), None, "line 4.*missing or NaN"),
        (CLEAN.replace("10.25", "-1"), None, "line 4.*cannot be negative"),
        (CLEAN.replace("10.25", "999.00"), None, "line 4.*mark for a missing value"),
        (CLEAN.replace("10.25", "1e308"), None, "Hs"),
        (HEADER + rows(FREQUENCY, 0 * DENSITY), None, "no energy"),
        (HEADER + "0.1,1\n", None, "needs 2 to"),
        (HEADER, None, "no table of numbers"),
        ("", None, "empty"),
        (pickle.dumps(DENSITY), None, "binary"),
    ],
    ids=lambda value: ascii(value)[1:25],
)
def test_doubtful_tables_are_refused_with_the_cause(read, text, unit, message):
    with pytest.raises(InputError, match=message):
        read(text, unit=unit)


def test_the_shipped_spectrum_is_binned_without_loss():
    spectrum = read_spectrum(SHIPPED, direction_deg=90, band_hz=(0.05, 0.25), components=20)
    sea = spectrum.discretize()
    frequency, density = np.loadtxt(SHIPPED, delimiter=",", skiprows=2, unpack=True)
    assert np.sum(sea.amplitude**2) / 2 == pytest.approx(np.trapezoid(density, frequency), rel=1e-12)
    assert (sea.hs, sea.peak_period) == pytest.approx((np.hypot(2.75, 1.2), 7), rel=0.005)
    assert (sea.direction_deg, sea.amplitude.size, sea.notices) == (90, 20, ())


def test_a_table_cut_inside_a_row_is_refused_while_energy_is_lost(read):
    text = SHIPPED.read_text()
    for end in range(text.index("0.0650,"), text.index("0.2000,"), 5):
        if text[end - 1] != "\n":
            with pytest.raises(InputError, match="cut short"):
                read(text[:end])


@pytest.mark.parametrize("kept", [slice(0, 4), slice(2, 5)])
def test_a_table_that_lacks_either_end_has_a_notice(read, kept):
    assert [notice.code for notice in read(HEADER + rows(FREQUENCY[kept], DENSITY[kept])).notices] == [
        "spectrum_cut_off"
    ]
    assert read(HEADER + "0.1,2\n0.2,2").notices == ()


def test_a_mangled_table_gives_a_finite_sea_or_an_input_error(read):
    generator = random.Random(0)
    pieces = [*',;.\t "#\n-0e()', "nan", "inf", "1e999", "1e-320", "9" * 400, ""]
    seas = []
    for _ in range(200):
        start = generator.randrange(len(CLEAN))
        with contextlib.suppress(InputError):
            text = CLEAN[:start] + generator.choice(pieces) + CLEAN[start + generator.randrange(4) :]
            seas.append(read(text).discretize())
    assert 0 < len(seas) < 150
    assert all(np.isfinite(sea.amplitude).all() for sea in seas)
