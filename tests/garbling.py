"""Seeded damage to text files, for the readers' property tests."""

PIECES = [
    *"[]{}()=,;.|\"'#%<>\n\t\\-+0e*\0\xa0²٣",
    *("", "nan", "inf", "true", "[[", '"""', "1e999", "1e-999", "2020-01-01", "9" * 400, "Total", "Hs", " - ", "   "),
]


def garbled(text, generator):
    """The text cut short, or with a line lost, doubled or moved, or with a few characters replaced."""
    lines, at = text.split("\n"), generator.randrange(len(text))
    match generator.randrange(6):
        case 0:
            return text[:at]
        case 1:
            line = lines.pop(generator.randrange(len(lines)))
            for _ in range(generator.randrange(3)):
                lines.insert(generator.randrange(len(lines) + 1), line)
            return "\n".join(lines)
    for _ in range(generator.choice([1, 1, 3])):
        text = text[:at] + generator.choice(PIECES) + text[at + generator.randrange(4) :]
        at = generator.randrange(len(text) + 1)
    return text
