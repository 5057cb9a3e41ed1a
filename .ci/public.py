"""Compares what Tappet makes of the public files with what the files say, read here without Tappet's readers."""
import csv
import io
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

TAPPET, FOLDER = sys.argv[1], Path(sys.argv[2])


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {otherwise}")


def tappet(*words: object, exits: int = 0) -> str:
    ran = subprocess.run([TAPPET, *map(str, words)], capture_output=True, text=True)
    require(ran.returncode == exits, f"tappet {words} exited {ran.returncode}, not {exits}\n{ran.stdout[-3000:]}{ran.stderr[-3000:]}")
    return ran.stdout


def imported(file: Path, scratch: Path) -> Path:
    railway = scratch / f"{file.stem}.conf"
    tappet("import", file, "-o", railway, "--force")
    return railway


def table(railway: Path) -> dict[str, dict[str, str]]:
    return {row["route"]: row for row in csv.DictReader(io.StringIO(tappet("export", railway, "--format", "control-table")))}


def members(cell: str) -> set[str]:
    return set(cell.split("; ")) - {""}


def prove(railway: Path, routes: int) -> None:
    began = time.monotonic()
    report = json.loads(tappet("verify", railway, "--json"))
    usable = sum(each["name"].startswith("route ") and each["verdict"] == "usable" for each in report["witnesses"])
    require(usable == routes, f"{railway.stem} has {usable} usable routes, not {routes}")
    print(f"{railway.stem}: {routes} routes, {len(report['properties'])} properties, {report['verdict']} in {time.monotonic() - began:.1f}s")


def robustrails(scratch: Path) -> None:
    file = FOLDER / "robustrails-mini.xml"
    published = {route.get("id"): route for route in ElementTree.parse(file).iter("route")}
    railway = imported(file, scratch)
    rows = table(railway)
    require(rows.keys() == published.keys(), "the routes are not the published ones")
    pairs = {frozenset((name, each.get("ref"))) for name, route in published.items() for each in route if each.get("type") == "mutualblocking"}
    found = {frozenset((name, other)) for name, row in rows.items() for other in members(row["conflicts"])}
    require(found == pairs and len(pairs) == 52, f"the conflicting pairs differ in {found ^ pairs}")
    prove(railway, 12)

    for name, kind, section in [("r_7_", "point", "t11"), ("r_1b", "trackvacancy", "t12")]:
        tree = ElementTree.parse(file)
        route = tree.find(f".//route[@id='{name}']")
        route.remove(route.find(f"condition[@type='{kind}'][@ref='{section}']"))
        tree.write(scratch / "spoilt.xml")
        report = json.loads(tappet("verify", imported(scratch / "spoilt.xml", scratch), "--json", exits=1))
        broken = [each["name"] for each in report["properties"] if each["verdict"] == "violated" and each["commands"]]
        require(broken, f"{name} without its {kind} condition has no counterexample")
        print(f"  {name} without {kind} {section}: {', '.join(broken)}")


def settings(switch: str, group: str) -> set[str]:
    lie = {"1": "normal", "2": "reverse"}
    if group == "STATIC":
        return set()
    if group.startswith("A_"):
        return {f"{switch} {lie[group[3]]}"}
    return {f"{switch}a {lie[group[1]]}", f"{switch}b {lie[group[4]]}"}


def osrd(name: str, count: int, scratch: Path) -> Path:
    railway = imported(FOLDER / name, scratch)
    found = {route: members(row["points"]) for route, row in table(railway).items()}
    published = {
        route["id"]: {setting for switch, group in route["switches_directions"].items() for setting in settings(switch, group)}
        for route in json.loads((FOLDER / name).read_text())["routes"]
    }
    require(found == published, f"the routes of {name} or their switch positions are not the published ones")
    prove(railway, count)
    return railway


def run_trains(railway: Path, scratch: Path) -> None:
    """One train goes round the loop and over its own path, and another meets it on the other line and takes the double slip."""
    rows = table(railway)
    journeys = {
        "T1": ["buffer_stop.0", "DA2", "DA5", "DC4", "DD2", "DD6", "DE6", "DE2", "DE0", "buffer_stop.4"],
        "T2": ["buffer_stop.7", "DH3", "DH1", "DF0", "DD1", "DC2", "DA4", "buffer_stop.3"],
    }
    legs = {train: [rows[f"rt.{start}->{end}"] for start, end in zip(stops, stops[1:])] for train, stops in journeys.items()}
    lines = [f"train {train} enters at signal {routes[0]['entry']} length 200m" for train, routes in legs.items()]
    for step in range(max(map(len, legs.values()))):
        for routes in legs.values():
            lines += [line for route in routes[step:step + 1] for line in (route["command"], "wait 7m")]
    lines += [f"expect track {routes[-1]['exit']} is occupied" for routes in legs.values()]
    (scratch / "trains.scenario").write_text("\n".join(lines))
    tappet("play", railway, scratch / "trains.scenario")
    print(f"  two trains ran over {sum(map(len, legs.values()))} routes")


with tempfile.TemporaryDirectory() as temporary:
    work = Path(temporary)
    robustrails(work)
    osrd("osrd-tiny.json", 8, work)
    run_trains(osrd("osrd-small.json", 70, work), work)
    prove(imported(FOLDER / "railml-simple-example.xml", work), 3)
