"""Counts the results in a folder of .trx files. Fails if a test failed, was skipped, or is listed but did not run.

Usage: count-tests.py LIST FOLDER, where LIST is what "dotnet test --list-tests" printed with no filter.
"""
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

LIST, FOLDER = map(Path, sys.argv[1:])
TESTS = Path(__file__).resolve().parent.parent / "tests"


def method(name: str) -> str:
    """Drops a theory's arguments, since some theories are listed once and give their rows only when they run."""
    return name.strip().partition("(")[0]


results = [
    (result.get("testName"), result.get("outcome"))
    for file in FOLDER.rglob("*.trx")
    for result in ElementTree.parse(file).findall(".//{*}UnitTestResult")
]
listed = {method(line) for line in LIST.read_text().splitlines() if line.startswith("    Tappet.")}
ran = {method(name) for name, _ in results}

problems = [f"{name}: {outcome}" for name, outcome in results if outcome != "Passed"]
problems += [f"{name} did not run" for name in sorted(listed - ran)]
problems += [f"{name} ran but is not listed" for name in sorted(ran - listed)]
for project in sorted(TESTS.glob("*.Tests/*.csproj")):
    if not any(name.startswith(f"{project.stem}.") for name in ran):
        problems.append(f"no test of {project.stem} ran")

for problem in problems:
    print(f"FAILED: {problem}", file=sys.stderr)

outcomes = Counter(outcome for _, outcome in results)
passed, skipped = outcomes["Passed"], outcomes["NotExecuted"]
print(f"{passed} passed, {len(results) - passed - skipped} failed, {skipped} skipped")
sys.exit(1 if problems else 0)
