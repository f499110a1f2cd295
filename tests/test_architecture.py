"""Imports point only up the table in docs/architecture.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "src/tertiary"
# They only hand on names from their homes.
FRONTS = {"__init__.py", "__main__.py", "cases/convergence.py"}


def layers():
    rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.MULTILINE)
    return [name for row in rows for name in re.findall(r"`(\w+)`", row)]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def modules():
    for path in SOURCE.rglob("*.py"):
        if (name := path.relative_to(SOURCE).as_posix()) not in FRONTS:
            yield name, name.split("/")[0].removesuffix(".py"), list(imported(path))


def test_the_table_names_every_package():
    assert sorted(layers()) == sorted({package for _, package, _ in modules()})


def test_imports_point_only_up_the_table():
    rank = {name: index for index, name in enumerate(layers())}
    wrong = [
        (name, target)
        for name, package, targets in modules()
        for target in targets
        if target.startswith("tertiary.") and rank[target.split(".")[1]] > rank[package]
    ]
    assert wrong == []


def test_a_record_is_judged_with_no_hull_in_sight():
    targets = {target for _, package, targets in modules() if package == "design" for target in targets}
    targets.discard("tertiary.hull.gaps.Gap")  # a plain outline
    assert not [target for target in targets if re.match(r"capytaine|tertiary\.(hull|bem|coupling|solver)", target)]


def test_the_types_and_functions_in_the_diagram_exist():
    diagram = (ROOT / "docs/architecture.md").read_text(encoding="utf-8").split("```")[1]
    named = set(re.findall(r"\b(?:[A-Z][a-z]+)+\b|\b[a-z]+_[a-z_]+\b", diagram))
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py"))
    assert named - set(re.findall(r"(?:class|def) (\w+)", source)) == {"Every", "One", "The", "Dataset"}
