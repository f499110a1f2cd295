"""From a record of first harmonics to statistics, warnings and the dataset. No hull is in sight."""
