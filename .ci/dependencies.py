"""Prints what a packed library depends on, directly or through Tappet's other packages, one name a line.

Usage: dependencies.py FOLDER PACKAGE. A package that Directory.Packages.props names is listed however deep it lies,
because transitive pinning writes it into the .nuspec of each project that brings it.
"""
import sys
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

FOLDER, PACKAGE = Path(sys.argv[1]), sys.argv[2]


def dependencies(package: str) -> set[str]:
    file = next(FOLDER.glob(f"{package}.[0-9]*.nupkg"), None)
    if file is None:
        sys.exit(f"FAILED: {package} was not packed")
    with ZipFile(file) as archive:
        nuspec = ElementTree.fromstring(archive.read(f"{package}.nuspec"))
    direct = {each.get("id") for each in nuspec.findall(".//{*}dependency")}
    return direct.union(*(dependencies(name) for name in direct if name.startswith("Tappet.")))


print("\n".join(sorted(dependencies(PACKAGE))))
