"""Writes geom-io's table of coordinate systems from the database that pyproj ships.

    python scripts/make_crs_table.py

The table is gzipped text with tabs between its cells. A `D` line is a datum: the code of a
geographic system on it, its two semi-axes, its names, and its shifts to WGS84, best first. A shift
is the west, south, east and north of where it holds, its accuracy in metres (-1 if unknown), then
the seven terms of `+towgs84`. An `S` line is a system: its code, its name, its `D` line's code, its
prime meridian in degrees, its unit in metres or degrees, and its PROJ parameters or, after `!`, the
name of a method that has none.
"""

import gzip
import itertools
import math
import re
import sqlite3
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from pyproj import CRS, Transformer, datadir
from pyproj.database import query_crs_info
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

OUT = Path(__file__).parent.parent / "crates/geom-io/data/systems.tsv.gz"
KINDS = ["GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "PROJECTED_CRS", "COMPOUND_CRS"]
NOT_PROJECTION = re.compile(
    r"\+(ellps|datum|a|b|rf|f|R|pm|units|to_meter|vunits|towgs84|nadgrids|type|no_defs|wktext)\b"
)
ARC_SECOND = math.radians(1 / 3600)


def number(value: float, digits: int = 15) -> str:
    return f"{value + 0.0:.{digits}g}"


def key(name: str) -> str:
    """A datum's name as `key` in crs/registry.rs spells it."""
    return re.sub(r"[^a-z0-9]", "", re.sub(r"^(d|gcs)_", "", name.lower()))


def names_by_system() -> dict[str, set[str]]:
    """For each geographic system, its own names and its datum's, with EPSG's and Esri's aliases."""
    database = sqlite3.connect(Path(datadir.get_data_dir(), "proj.db"))
    aliases = defaultdict(set)
    for table, authority, code, name in database.execute(
        "SELECT table_name, auth_name, code, alt_name FROM alias_name"
    ):
        aliases[table, authority, str(code)].add(name)
    names = {}
    for authority, code, name, datum_authority, datum, datum_name in database.execute(
        "SELECT c.auth_name, c.code, c.name, d.auth_name, d.code, d.name FROM geodetic_crs c "
        "JOIN geodetic_datum d ON d.auth_name = c.datum_auth_name AND d.code = c.datum_code"
    ):
        own = {name, datum_name, datum_name.removesuffix(" ensemble")}
        own |= aliases["geodetic_crs", authority, str(code)]
        own |= aliases["geodetic_datum", datum_authority, str(datum)]
        names[f"{authority}:{code}"] = {key(name) for name in own} - {""}
    return names


def cartesian(system: CRS, lon: float, lat: float) -> tuple[float, ...]:
    shape = system.ellipsoid
    pipeline = f"+proj=cart +a={shape.semi_major_metre} +b={shape.semi_minor_metre}"
    return tuple(Transformer.from_pipeline(pipeline).transform(lon, lat, 0.0))


def fitted_terms(system: CRS, operation: Transformer) -> list[float]:
    """The transformation that comes nearest to an operation over its area, by least squares."""
    west, south, east, north = operation.area_of_use.bounds
    rows, moves = [], []
    for lon, lat in itertools.product(np.linspace(west, east, 5), np.linspace(south, north, 5)):
        own = ((lon - meridian(system)) / unit(system), lat / unit(system))
        x, y, z = start = np.array(cartesian(system, lon, lat))
        move = cartesian(CRS(4326), *operation.transform(*own)) - start
        turns = ARC_SECOND * np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]])
        # Heights are of no account, so only the level part of each move is fitted.
        up = start / np.linalg.norm(start)
        level = np.eye(3) - 0.999 * np.outer(up, up)
        rows.append(level @ np.column_stack([np.eye(3), turns, 1e-6 * start]))
        moves.append(level @ move)
    return list(np.linalg.lstsq(np.vstack(rows), np.concatenate(moves), rcond=1e-7)[0])


def helmert_terms(system: CRS, operation: Transformer) -> list[float]:
    """One position-vector transformation that does what all of an operation's steps do."""
    steps = operation.definition.split(" step ")
    if any("geogoffset" in step for step in steps):
        return fitted_terms(system, operation)
    steps = [step for step in steps if re.search("proj=(helmert|molobadekas)", step)]
    if not steps:
        return [0.0] * 7
    shift = Transformer.from_pipeline(" step ".join(["proj=pipeline", *steps])).transform
    far = 1e7
    origin, along_x, along_y = shift(0, 0, 0), shift(far, 0, 0), shift(0, far, 0)
    turns = [along_y[2] - origin[2], origin[2] - along_x[2], along_x[1] - origin[1]]
    scale = (along_x[0] - origin[0]) / far - 1
    return [*origin, *(turn / far / ARC_SECOND for turn in turns), 1e6 * scale]


def meridian(system: CRS) -> float:
    prime = system.prime_meridian
    return math.degrees(prime.longitude * prime.unit_conversion_factor)


def unit(system: CRS) -> float:
    factor = float(system.axis_info[0].unit_conversion_factor)
    return math.degrees(factor) if system.is_geographic else factor


def operations(system: CRS) -> list[Transformer]:
    """The ways to WGS84 that need no grid, with those that PROJ only finds for want of one."""
    found = list(TransformerGroup(system, 4326, always_xy=True).transformers)
    if system.area_of_use:
        west, south, east, north = system.area_of_use.bounds
        chooser = Transformer.from_crs(system, 4326, always_xy=True)
        for i in range(25):
            lon = west + (east - west) % 360.0001 * (i % 5 + 0.5) / 5 - meridian(system)
            lat = south + (north - south) * (i // 5 + 0.5) / 5
            chooser.transform(((lon + 180) % 360 - 180) / unit(system), lat / unit(system))
            try:
                found.append(chooser.get_last_used_operation())
            except ProjError:
                found.append(chooser)
    distinct = {operation.description: operation for operation in found}
    return [
        operation
        for name, operation in distinct.items()
        if "allpark" not in name and operation.area_of_use and "grid" not in operation.definition
    ]


def shifts(system: CRS) -> list[str]:
    def rank(operation: Transformer) -> tuple[bool, float, float]:
        west, south, east, north = operation.area_of_use.bounds
        height = math.sin(math.radians(north)) - math.sin(math.radians(south))
        accuracy = operation.accuracy if operation.accuracy >= 0 else math.inf
        # A sea's box takes in the land beside it, so PROJ leaves such shifts for last.
        is_at_sea = "- offshore" in operation.area_of_use.name
        return is_at_sea, accuracy, (east - west) % 360.0001 * height

    def cell(operation: Transformer) -> str:
        terms = [round(term, 4) for term in helmert_terms(system, operation)]
        values = [*operation.area_of_use.bounds, operation.accuracy, *terms]
        return ",".join(number(value, 9) for value in values)

    return list(dict.fromkeys(map(cell, sorted(operations(system), key=rank))))


def projection(system: CRS) -> str:
    if system.is_geographic:
        return "+proj=longlat"
    method = system.coordinate_operation.method_name
    try:
        words = system.to_proj4().split()
    except CRSError:
        return f"!{method}"
    if "Belgium" in method:
        # PROJ leaves out this variant's rotation of 29.2985 seconds, which is some 700 m.
        return f"!{method}"
    if "Pseudo Mercator" in method:
        words[0] = "+proj=webmerc"
    # PROJ's parameters leave out the turned axes of some methods.
    axes = "".join(axis.direction[0] for axis in system.axis_info[:2])
    if axes in ("sw", "ws", "wn", "nw") and not any(word.startswith("+axis") for word in words):
        words.append(f"+axis={axes}u")
    return " ".join(word for word in words if not NOT_PROJECTION.match(word))


def main() -> None:
    warnings.simplefilter("ignore")
    names = names_by_system()
    datums: dict[str, str] = {}
    systems: dict[str, str] = {}
    for authority in ["EPSG", "ESRI"]:
        listed = query_crs_info(authority, KINDS, allow_deprecated=True)
        for entry in sorted(listed, key=lambda entry: (entry.deprecated, int(entry.code))):
            system = CRS.from_authority(authority, entry.code)
            system = system.sub_crs_list[0] if system.is_compound else system
            if entry.code in systems or system.is_engineering:
                continue
            base = system.geodetic_crs
            if not 6.3e6 < base.ellipsoid.semi_major_metre < 6.4e6:
                continue
            # Esri's world projections spell out their base, with no code.
            identifier = base.to_json_dict().get("id")
            datum = str(identifier["code"]) if identifier else key(base.name)
            if datum not in datums:
                axes = [base.ellipsoid.semi_major_metre, base.ellipsoid.semi_minor_metre]
                known = sorted(names[f"{identifier['authority']}:{datum}"]) if identifier else []
                cells = ["D", datum, *(number(axis, 11) for axis in axes), " ".join(known)]
                datums[datum] = "\t".join([*cells, " ".join(shifts(base))])
            cells = ["S", f"{authority}:{entry.code}", entry.name, datum]
            cells += [number(meridian(system), 11), number(unit(system), 13), projection(system)]
            systems[entry.code] = "\t".join(cells)
    text = "".join(f"{line}\n" for line in [*datums.values(), *systems.values()])
    OUT.write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"{len(systems)} systems on {len(datums)} datums")


if __name__ == "__main__":
    main()
