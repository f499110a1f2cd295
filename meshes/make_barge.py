"""Write barge.gdf beside this script: one quarter of a box 100 x 30 x 6 m, meshed for waves down to 20 m."""

from pathlib import Path

from tertiary.hull import box_hull


def barge_gdf() -> str:
    hull = box_hull(100, 30, 6, wavelength=20, refinement=1.3)
    quarter = hull.panels.corners[: len(hull.panels) // 4]
    header = ["Barge 100 x 30 x 6 m, one quarter", "1.0 9.81  ULEN GRAV", "1 1  ISX ISY", f"{len(quarter)}  NPAN"]
    corners = [f"{x:10.5f} {y:10.5f} {z:10.5f}" for x, y, z in quarter.reshape(-1, 3)]
    return "\n".join([*header, *corners, ""])


if __name__ == "__main__":
    Path(__file__).with_name("barge.gdf").write_text(barge_gdf(), encoding="ascii", newline="\n")
