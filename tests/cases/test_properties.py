"""Case files and scatter diagrams, written in ways drawn at random, garbled, or far too large."""

import dataclasses
import itertools
import math
import random
import sys

import psutil
import pytest
from garbling import garbled

from tertiary.cases.load import load_case
from tertiary.cases.scatter import read_scatter
from tertiary.errors import InputError
from tertiary.sea import CombinedSea, Jonswap

ROUNDS = 100
CASE = {
    "water": {"depth": 1200},
    "hull": {"box": {"length": 100, "beam": 30, "draught": 6.5}, "symmetry": False},
    "gauges": {"côté #1 [=]": [0, -15], "bow": [50.5, 0]},
    "waves": [
        {"name": "swell", "kind": "regular", "period": [7, 8.5], "steepness": 0.03},
        {
            "kind": "combined",
            "parts": [
                {"kind": "jonswap", "hs": 2, "tp": 7, "spreading_n": [4, 10]},
                {"kind": "jonswap", "hs": 1.5, "tp": 12, "direction_deg": -90},
            ],
        },
    ],
    "statistics": {"freeboard": [[-50, 4], [50, 6.25]], "fractile": 0.9},
}


class TomlWriter:
    def __init__(self, generator):
        self.generator, self.pick = generator, lambda *choices: generator.choice(choices)

    def text(self, text):
        escaped = "".join(f"\\u{ord(letter):04x}" for letter in text)
        return self.pick(f'"{text}"', f"'{text}'", f'"{escaped}"')

    def key(self, key):
        return self.pick(key, key, self.text(key)) if key.isascii() else self.text(key)

    def value(self, value):
        if isinstance(value, dict):
            return "{ " + ", ".join(line for item in value.items() for line in self.assignments(*item)) + " }"
        if isinstance(value, list):
            gap = self.pick(", ", " , ", ",  # one ] more\n\t")
            return "[" + gap.join(map(self.value, value)) + self.pick("", gap) + "]"
        if isinstance(value, str):
            return self.pick(self.text(value), f'"""{value}"""', f"'''\n{value}'''")
        if isinstance(value, bool):
            return str(value).lower()
        return self.pick(f"{value}", f"{value:_}", f"{value:+.3f}", f"{value:E}")

    def assignments(self, key, value):
        if isinstance(value, dict) and self.pick(True, False):
            return [f"{self.key(key)}.{line}" for item in value.items() for line in self.assignments(*item)]
        return [self.key(key) + self.pick("=", " = ", "\t= ", "\xa0=\xa0") + self.value(value)]

    def table(self, table, path=()):
        lines, sections = [], []
        for key, value in self.generator.sample(list(table.items()), len(table)):
            members = value if isinstance(value, list) else [value]
            if not isinstance(members[0], dict) or self.pick(True, False, False):
                lines += self.assignments(key, value)
                continue
            for member in members:
                name = self.pick(".", " . ").join(map(self.key, (*path, key)))
                sections += [f"[[{name}]]" if members is value else f"[ {name} ]", self.table(member, (*path, key))]
        ends = ("", "", "\n", '  # it\'s "3,5" [m]')
        return "\n".join([self.pick("", "  ") + line + self.pick(*ends) for line in lines] + sections)


def test_a_case_reads_back_however_it_is_written(tmp_path):
    generator, path, cases = random.Random(1), tmp_path / "case.toml", []
    for _ in range(ROUNDS // 2):
        encoding, ending = (
            generator.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
            generator.choice(["\n", "\r\n"]),
        )
        path.write_text(TomlWriter(generator).table(CASE), encoding, newline=ending)
        cases.append(dataclasses.replace(load_case(path), text=""))
    assert all(case == cases[0] for case in cases)
    assert cases[0].gauges == {"côté #1 [=]": (0, -15), "bow": (50.5, 0)}
    assert cases[0].waves[3].wave == CombinedSea([Jonswap(2, 7, spreading_n=10), Jonswap(1.5, 12, direction_deg=-90)])


def refusals(read, path, texts):
    """The messages, each of which must name the file. Any other exception than an InputError fails the test."""
    messages = []
    for text in texts:
        path.write_text(text, encoding="utf-8")
        try:
            read(path)
        except InputError as error:
            messages.append(str(error))
    assert [message for message in messages if path.name not in message or not message.isprintable()] == []
    return messages


@pytest.mark.filterwarnings("error")
def test_a_garbled_case_loads_or_raises_an_input_error(tmp_path):
    generator = random.Random(2)
    texts = (garbled(TomlWriter(generator).table(CASE), generator) for _ in range(3 * ROUNDS))
    assert len(refusals(load_case, tmp_path / "case.toml", texts)) > 2 * ROUNDS


def written_diagram(generator):
    """A scatter diagram in a layout drawn at random, and the counts by Hs and Tp."""
    pick = lambda *choices: generator.choice(choices)  # noqa: E731
    heights, periods = ([start + step * n for n in range(pick(2, 3, 6))] for start, step in ((0.5, 1), (7, pick(1, 2))))
    counts = {state: pick(0, generator.randint(1, 400)) for state in itertools.product(heights, periods)}
    counts[heights[0], periods[0]] += 1
    separator, empty, ranges = pick(",", ";", "\t", " "), pick("", "0", "-"), pick(None, "{:g}-{:g}", "{:g} - {:g}")
    if pick(True, False, False):
        rows = [["Hs", "Tp", "count"], *([*state, count] for state, count in counts.items())]
    else:
        turned, order = pick(True, False), pick(1, -1)
        down, across = (periods[::order], heights) if turned else (heights[::order], periods)
        cells = [[counts[(column, row) if turned else (row, column)] for column in across] for row in down]

        def labels(centres):
            half = abs(centres[1] - centres[0]) / 2
            return [ranges.format(centre - half, centre + half) if ranges else centre for centre in centres]

        side, top = labels(down), labels(across)
        if pick(True, False):
            cells, top = [[*row, sum(row)] for row in cells], [*top, pick("Total", "SUM")]
        if pick(True, False):
            cells, side = [*cells, list(map(sum, zip(*cells, strict=True)))], [*side, pick("Total", "sum")]
        corner = pick("/", "\\", " / ").join([pick("Hs", "HM0 (m)"), pick("Tp", "tp [s]")][:: -1 if turned else 1])
        rows = [[corner, *top], *([label, *(n or empty for n in row)] for label, row in zip(side, cells, strict=True))]
    width, mark = 16 if separator == " " else 0, "." if separator == "," else pick(".", ",")
    lines = [separator.join(str(cell).replace(".", mark).rjust(width) for cell in row) for row in rows]
    text = (
        pick("", "Site 4, 1990-2020\n\n", "# all year\n") + "\n".join(lines) + pick("", "\n", "\n\nSource: made up\n")
    )
    return text, {state: count for state, count in counts.items() if count}


def test_a_scatter_diagram_reads_back_however_it_is_written(tmp_path):
    generator, path = random.Random(3), tmp_path / "site.csv"
    for _ in range(2 * ROUNDS):
        text, counts = written_diagram(generator)
        path.write_text(text, encoding="utf-8")
        found = {tuple(state.parameters.values()): state.weight for state in read_scatter(path).states if state.weight}
        assert found == pytest.approx({state: n / sum(counts.values()) for state, n in counts.items()}), text


@pytest.mark.filterwarnings("error")
def test_a_garbled_scatter_diagram_sums_to_one_or_raises_an_input_error(tmp_path):
    def read(path):
        weights = [state.weight for state in read_scatter(path).states]
        assert weights[0] is None or math.isclose(sum(weights), 1)

    generator = random.Random(4)
    texts = (garbled(written_diagram(generator)[0], generator) for _ in range(3 * ROUNDS))
    assert len(refusals(read, tmp_path / "site.csv", texts)) > ROUNDS


EXCESSES = {
    "a key has more than ten parts": "a." * 100_000 + "a = 1",
    "joined by dots": "[" + '"a" . ' * 100_000 + "a]",
    "nested 20 deep": "a = " + "[{b=" * 100_000,
    "500 characters or more": "a = " + "9" * 500_000,
    "more than 100,000 keys and values": "a = [" + "1," * 200_000 + "]",
    "Close the quotes": 'a = "' + '\\"' * 200_000,
    "larger than the limit": "#" * 1_000_001,
    "makes 6,000 waves": "[hull]\nbox = { length = 9, beam = 3, draught = 1 }\n" + "[[waves]]\n" * 6000,
}


@pytest.mark.parametrize("cause", EXCESSES)
def test_a_huge_case_is_refused_by_its_size(tmp_path, cause):
    assert cause in refusals(load_case, tmp_path / "case.toml", [EXCESSES[cause]])[0]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_a_grid_too_large_for_a_cap_on_memory_is_refused_before_the_solve(tmp_path, command):
    import resource

    (tmp_path / "case.toml").write_text(
        '[hull]\nbox = { length = 100, beam = 30, draught = 6 }\n[[waves]]\nkind = "jonswap"\nhs = 2.5\ntp = 10.5\n'
        "direction_deg = 90\n[domain]\nupwave = 600\npoints_per_wavelength = 150\n"
    )
    before = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 10**9, before[1]))
    try:
        status, printed = command("run", tmp_path / "case.toml", "--out", tmp_path / "out")
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)
    assert status == 2
    assert "This needs about" in printed
    assert not (tmp_path / "out").exists()
