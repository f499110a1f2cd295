"""Case files: reading, checking and expanding them into waves. Internal."""
