import random

import numpy as np
import pytest
from garbling import garbled

from tertiary.errors import InputError
from tertiary.files.table import parse_table, read_table

ROUNDS = 150


def written(generator):
    """A table in a style drawn at random, with its names, units and numbers."""
    separator = generator.choice([",", ", ", ";", "\t", " ", "   ", " | "])
    mark = "." if "," in separator else generator.choice(".,")
    form = generator.choice([".2f", ".4f", ".6e", "+.5E"])
    width, length = generator.randint(2, 5), generator.randint(1, 12)
    cells = [[format(generator.uniform(-99, 99), form) for _ in range(width)] for _ in range(length)]
    names, units = ("time", "WG1", "höhe", "f_2", "x")[:width], ("s", "m", "cm", "Hz", "deg")[:width]
    header = generator.choice([[[f"{name} ({unit})" for name, unit in zip(names, units, strict=True)]], [names, units]])
    quote = generator.choice(["", "", '"']) if separator in (",", ";", "\t") else ""
    end = generator.choice(["", " ", separator])
    rows = [*header, *([cell.replace(".", mark) for cell in row] for row in cells)]
    lines = [separator.join(quote + cell + quote for cell in row) + end for row in rows]
    for _ in range(generator.randrange(3)):
        aside = generator.choice(["", separator * (width - 1), "# checked on 3 May, 12:30", "-" * 20])
        lines.insert(generator.randint(len(header), len(lines)), aside)
    title = generator.choice(["", "Basin test 12\n\n", "# made by a logger, version 2.1\n"])
    return title + "\n".join(lines) + generator.choice(["", "\n", "\n\n"]), names, units, np.array(cells, dtype=float)


def test_a_table_reads_back_however_it_is_written(tmp_path):
    generator, path = random.Random(1), tmp_path / "table.csv"
    for _ in range(ROUNDS):
        text, names, units, numbers = written(generator)
        encoding = generator.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
        path.write_text(text, encoding, newline=generator.choice(["\n", "\r\n", "\r"]))
        table = read_table(path, max_bytes=10_000)
        assert (table.names, table.units) == (names, units), text
        assert np.array_equal([table.column(index) for index in range(len(names))], numbers.T), text


@pytest.mark.filterwarnings("error")
def test_a_garbled_table_gives_finite_numbers_or_an_input_error():
    generator, messages = random.Random(2), []
    for _ in range(2 * ROUNDS):
        try:
            table = parse_table(garbled(written(generator)[0], generator), "table.csv")
            assert all(np.isfinite(table.column(index)).all() for index in range(len(table.names)))
        except InputError as error:
            messages.append(str(error))
    assert 0.3 * ROUNDS < len(messages) < 1.8 * ROUNDS
    assert all(message.startswith("table.csv") and message.isprintable() for message in messages)
