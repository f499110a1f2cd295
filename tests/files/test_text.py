import pytest

from tertiary.errors import InputError
from tertiary.files.text import read_text

TEXT = "Fréquence;Densité (m²/Hz)\n0,1;2\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_endings_give_the_same_text(tmp_path, encoding, ending):
    path = tmp_path / "table.csv"
    path.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(path, max_bytes=1000) == TEXT


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"1" * 1001, "larger than the limit"),
        (b"PK\x03\x04abc", "save the sheet as CSV"),
        (b"1 2\n3 4\n" + bytes(100), "binary or damaged"),
        (TEXT.encode("utf-16")[:-1], "cut short"),
    ],
)
def test_unusable_files_are_named_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "table.csv"
    path.write_bytes(content)
    with pytest.raises(InputError, match=rf"table\.csv: .*{cause}"):
        read_text(path, max_bytes=1000)


@pytest.mark.parametrize(("name", "cause"), [("absent", "no such file"), (".", "folder"), ("a\0b", "cannot be read")])
def test_paths_that_are_not_files(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / name, max_bytes=1000)
