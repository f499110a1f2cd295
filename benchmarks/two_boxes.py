"""The basin test's two boxes against the one box that usually stands for them, in about two minutes.

    python benchmarks/two_boxes.py

It rewrites the table of how far the run-up in the middle of the weather face is from that on the single box.
"""

import warnings

from markdown_tables import percent, publish

import tertiary

WIDTH, FACE, DRAUGHT, OVER_BOTH = 0.767, 3.333, 0.185, 1.601
BASIN = {"water_depth": 10, "density": 1000, "upwave": 10, "half_width": 10}
GAP_DAMPINGS = (0.0, 0.05)
WAVES = {
    **{f"{period:g} s, H/λ = 3 %": tertiary.RegularWave(period, steepness=0.03) for period in (0.8, 0.9, 1, 1.1, 1.3)},
    "white noise": tertiary.WhiteNoise(hs=0.0417, band_hz=(0.3, 1.7), components=17),
}


def box(width):
    return tertiary.box_hull(width, FACE, DRAUGHT, wavelength=1.0, water_depth=BASIN["water_depth"])


def run_up(bodies, wave, gap_damping=0.0):
    """Linear and tertiary: over the incident wave's amplitude, or its significant height."""
    gauges = {"centre": (-OVER_BOTH / 2, 0)}
    result = tertiary.solve(bodies, wave, gauges=gauges, gap_damping=gap_damping, crest="local", fields="none", **BASIN)
    if isinstance(wave, tertiary.RegularWave):
        return result.rao_linear.item(), result.rao.item()
    return result.significant_height_linear.item() / wave.hs, result.significant_height.item() / wave.hs


def main():
    offset = (OVER_BOTH - WIDTH) / 2
    two = [tertiary.Body(name, box(WIDTH), position=(x, 0)) for name, x in (("weather", -offset), ("lee", offset))]
    rows = []
    for name, wave in WAVES.items():
        single = run_up(box(OVER_BOTH), wave)
        row = [name, *(f"{value:.2f}" for value in single)]
        for damping in GAP_DAMPINGS:
            row += map(percent, run_up(two, wave, damping), single)
        rows.append(row)
    heads = [head for damping in GAP_DAMPINGS for head in (f"two, gap_damping {damping:g}: linear", "tertiary")]
    publish(["wave", "one box: linear", "tertiary", *heads], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    main()
