import pytest

from tertiary.sea import read_spectrum


@pytest.fixture
def read(tmp_path):
    """Read a file with this content: text, bytes or a dataset."""

    def read(content, **options):
        path = tmp_path / "buoy [1].dat"
        if isinstance(content, str | bytes):
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        else:
            content.to_netcdf(path, engine="scipy")
        return read_spectrum(path, **options)

    return read
