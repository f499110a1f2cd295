"""Many cases at once: in parallel, with each response computed once, and resumable wave by wave."""
