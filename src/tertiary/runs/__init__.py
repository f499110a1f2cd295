"""A case from its plan to the files of its results. Internal, but for `run_case`."""
