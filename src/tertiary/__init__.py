"""Wave run-up on barges and ships, with third-order (tertiary) interactions."""
