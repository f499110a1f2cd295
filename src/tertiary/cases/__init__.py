"""Case files, runs and batches. Internal, but for `run_case`."""
