"""`tertiary converge`."""


def converge() -> None:
    raise NotImplementedError
