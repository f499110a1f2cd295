"""`tertiary batch`."""


def batch() -> None:
    raise NotImplementedError
