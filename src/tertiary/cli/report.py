"""`tertiary report`."""


def report() -> None:
    raise NotImplementedError
