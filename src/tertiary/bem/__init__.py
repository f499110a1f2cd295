"""The only caller of Capytaine's solver: one compact response per frequency. Internal."""
