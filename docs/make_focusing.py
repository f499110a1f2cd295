"""Draw the README's picture: python docs/make_focusing.py"""

from pathlib import Path

import tertiary
from tertiary.plots import plot_focusing

hull = tertiary.box_hull(1.601, 3.333, 0.185, wavelength=1.56)
result = tertiary.solve(hull, tertiary.RegularWave(period=1, steepness=0.04), upwave=10)
figure = plot_focusing(result)[0].figure
figure.set_size_inches(9, 4.1)
figure.savefig(Path(__file__).with_name("focusing.png"), dpi=100)
