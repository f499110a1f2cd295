"""The dataset, its statistics, files and pictures."""
