import capytaine as cpt
import numpy as np
import pytest
from matplotlib.figure import Figure
from small import barge, solve

import tertiary
from tertiary import plots
from tertiary.plots.resampling import resample


@pytest.fixture(scope="module")
def beam():
    return solve(barge(), upwave=600, fields="peak")


@pytest.fixture(scope="module")
def twin():
    """Two hulls side by side, off the origin, in oblique waves."""
    left, right = (
        cpt.mesh_parallelepiped(size=(40, 10, 12), resolution=(4, 1, 2), center=(30, y, 0)).immersed_part()
        for y in (0, 30)
    )
    wave = tertiary.RegularWave(period=7, steepness=0.02, direction_deg=60)
    return solve(left + right, wave, upwave=200, fields="peak")


def pixel_centres(image):
    left, right, bottom, top = image.get_extent()
    rows, columns = image.get_array().shape
    return left + (np.arange(columns) + 0.5) * (right - left) / columns, bottom + (np.arange(rows) + 0.5) * (
        top - bottom
    ) / rows


def test_a_standing_wave_is_drawn_true_up_to_the_wall():
    along, across = np.arange(-40, 12) / 8 + 0.03, np.arange(-12, 13) / 8
    nodes = np.where(along < 0, 2 * np.cos(2 * np.pi * along), np.nan)[:, None] * np.full(len(across), np.exp(0.7j))
    wall = np.array([-9j, 9 - 9j, 9 + 9j, 9j, -9j])
    drawn = resample(nodes, along, across, [wall], (-3, 0, -1, 1))
    x = -3 + 3 * (np.arange(len(drawn)) + 0.5) / len(drawn)
    np.testing.assert_allclose(np.abs(drawn[:, 7]), np.abs(2 * np.cos(2 * np.pi * x)), atol=0.04)


def test_both_fields_share_a_scale_and_show_the_result(beam):
    pair = plots.plot_focusing(beam, Figure().subplots(1, 2))
    assert pair[0].images[0].get_clim() == pair[1].images[0].get_clim()
    assert "600 m upwave" in pair[1].get_title("left")
    for ax, kind in zip(pair, ("_linear", ""), strict=True):
        x, y = pixel_centres(ax.images[0])
        nodes = beam[f"height_ratio{kind}"].sel(along=slice(x[0], -25), across=slice(y[0], y[-1]))
        columns, rows = (np.abs(a[:, None] - b.values).argmin(0) for a, b in ((x, nodes.along), (y, nodes.across)))
        np.testing.assert_allclose(ax.images[0].get_array()[np.ix_(rows, columns)].T, nodes, atol=0.1)
        assert ax.get_legend().get_texts()[0].get_text().startswith(f"{beam[f'waterline_rao{kind}'].max():.2f} ×")


def test_the_hull_covers_the_nodes_that_the_result_masks(twin, ax):
    outline = plots.plot_field(twin, ax).patches[0].get_path()
    nodes = np.stack(np.meshgrid(twin["along"], twin["across"], indexing="ij"), axis=-1)
    dry = nodes[np.isnan(twin["height_ratio"].values)]
    assert len(outline.to_polygons()) == 2
    assert len(dry) > 4
    assert outline.contains_points(dry, radius=3).all()


def test_the_lens_delays_and_raises_the_incoming_wave(beam):
    for quantity, neutral, rise in (("lag", 0, 5), ("envelope", 1, 0.05)):
        image = plots.plot_field(beam, Figure().subplots(), quantity=quantity).images[0]
        centreline = image.get_array()[len(image.get_array()) // 2]
        assert centreline[0] == pytest.approx(neutral, abs=rise / 10)
        assert centreline[np.searchsorted(pixel_centres(image)[0], -20)] > neutral + rise


def test_rings_follow_one_another_with_a_break_between(twin, ax):
    distance, height = plots.plot_waterline(twin, ax).lines[1].get_xydata().T
    assert distance[np.isnan(height)] == pytest.approx([100])
    assert distance[-1] == pytest.approx(200)
    assert np.nanmax(height) == twin["worst_runup"]
    assert "lee" in ax.get_legend_handles_labels()[1]


def test_the_waterline_of_a_floating_hull_is_relative_and_shows_the_freeboard(study, ax):
    drawn = {line.get_label(): line.get_ydata() for line in plots.plot_waterline(study, ax).lines}
    assert max(drawn["tertiary, 300 m upwave"]) == study["worst_runup"].max()
    assert drawn["freeboard, 5 m"][0] == 5
    assert "relative" in ax.get_ylabel()


def test_a_crest_estimate_is_drawn_only_where_valid(beam):
    def crests(result):
        lines = plots.plot_waterline(result, Figure().subplots()).lines
        return [np.isfinite(line.get_ydata()).sum() for line in lines if "crest" in line.get_label()]

    assert crests(beam) == []
    assert crests(beam.assign(waterline_crest_valid=(beam["waterline_y"] == -15) & (abs(beam["waterline_x"]) < 9))) == [
        ((beam["waterline_y"] == -15) & (abs(beam["waterline_x"]) < 9)).sum()
    ]


def test_the_plan_marks_the_worst_point(twin, ax):
    star = next(line for line in plots.plot_plan(twin, ax).lines if line.get_label() == "highest run-up")
    assert star.get_xydata()[0] == pytest.approx([twin["worst_x"].item(), twin["worst_y"].item()])


@pytest.mark.parametrize("quantity", ["amplification", "margin", "runup"])
def test_the_map_has_each_sea_state_in_its_cell(study, ax, quantity):
    cells = plots.plot_sea_states(study, ax, quantity=quantity).collections[0].get_array()
    own = study.sel(wave=[f"storm[hs={hs},tp={tp}]" for hs in (1, 3) for tp in (8, 9, 10)])
    values = {"margin": own["worst_margin"], "runup": own["worst_runup"]}
    expected = values.get(quantity, own["worst_runup"] / own["worst_runup_linear"])
    np.testing.assert_allclose(cells, expected.values.reshape(2, 3))


def test_a_cell_with_an_unconverged_sea_state_shows_no_value(study, ax):
    lost = study["wave"] == "storm[hs=3,tp=8]"
    shared = study.assign(
        worst_runup=study["worst_runup"].where(~lost),
        converged=~lost,
        peak_period=study["peak_period"].where(~lost, 9),
    )
    cells = plots.plot_sea_states(shared, ax).collections[0].get_array()
    assert cells.mask.tolist() == [[False, False, False], [True, True, False]]
    assert "no tertiary result" in ax.get_xlabel()
