"""Ground investigation files of any format into one borehole table."""

from __future__ import annotations

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..base.errors import InputError, refuse
from ..base.log import Log, some
from ..base.progress import Progress, no_progress, part
from ..schema.borehole_fields import BOREHOLE_FIELDS
from ..schema.names import Override
from ..schema.table import Table
from .detect import read_survey
from .files import check_size, read_bytes
from .placing import Reproject, apply_locations, join_holes, to_one_system
from .records import first_given
from .survey import Hole, Options, RowCount, Survey, rows_by, stack

__all__ = ["Imported", "import_files"]


@dataclass(frozen=True)
class Imported:
    """What `import_files` found."""

    boreholes: Table
    """Stratum and test rows in the fields of the borehole layer, with `x` and `y`."""
    triaxial: Table
    """One row for each stage of a triaxial test. `lab_c` and `lab_phi` are the laboratory's own envelope."""
    crs: str
    """The reference system of `x` and `y`; empty if neither the caller nor a file names one."""
    counts: Mapping[str, RowCount]
    """For each file, the data rows read, used and left out."""


def import_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    crs: str = "",
    locations: Table | None = None,
    locations_crs: str = "",
    overrides: Sequence[Override] = (),
    load: float = Options.load,
    reproject: Reproject | None = None,
    log: Log | None = None,
    progress: Progress = no_progress,
) -> Imported:
    """Read AGS4, AGS3, GEF, BRO-XML, SGF, CSV and XLSX files, each told from its content.

    `crs` is the system of the files that state none, and of the result; files in another need `reproject`.
    `locations` has `hole`, `x`, `y` and `ground`. `overrides` are (field, column, unit). `load` is the stress (kPa)
    that the works will add, which chooses among an oedometer's increments.
    """
    log = log or Log()
    options = Options(log, overrides, load, part(progress, 0, 0.85))
    surveys = _read_all([Path(path) for path in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)], options)
    if locations is not None:
        apply_locations(surveys, locations, locations_crs, log)
    crs = to_one_system(surveys, crs, reproject, log)
    joined = join_holes(surveys, log)
    parts, stages = [], []
    for survey in surveys:
        holes = {key: joined[hole] for key, hole in survey.holes.items()}
        _leave_out_unplaced(survey, holes, log)
        parts += [_placed(table, holes) for table in survey.parts]
        stages += [_placed(table, holes) for table in survey.triaxial]
    counts = {survey.name: survey.report(log) for survey in surveys}
    rows = stack("Boreholes", parts)
    if not len(rows):
        refuse([_nothing_in(survey) for survey in surveys])
    progress(0.9)
    return Imported(_in_order(rows), _triaxial_table(stages, rows), crs, counts)


def _read_all(paths: list[Path], options: Options) -> list[Survey]:
    if not paths:
        raise InputError("No files are given. Choose at least one in FILES.")
    names = Counter(path.name for path in set(paths))
    surveys: list[Survey] = []
    problems: list[str] = []
    seen: dict[bytes, str] = {}
    for done, path in enumerate(paths):
        name = path.name if names[path.name] == 1 else f"{path.parent.name}/{path.name}"
        own = replace(options, progress=part(options.progress, done / len(paths), (done + 1) / len(paths)))
        own.progress(0)
        try:
            content = read_bytes(path)
            digest = hashlib.sha256(content + os.fsencode(path.stem)).digest()
            if digest in seen:
                options.log.left_out(f"{path}: the whole file, which is {seen[digest]} again.")
                continue
            seen[digest] = name
            surveys.append(read_survey(name, content, own))
        except InputError as error:
            problems += error.problems
        check_size("The files together", sum(len(table) for survey in surveys for table in survey.parts))
    refuse(problems)
    return surveys


def _leave_out_unplaced(survey: Survey, holes: Mapping[str, Hole], log: Log) -> None:
    unplaced = {key for key, hole in holes.items() if not hole.is_placed}
    if not unplaced:
        return
    for ledger in survey.ledgers:
        lost = np.array([key in unplaced for key in ledger.holes], dtype=bool) & ledger.is_used
        ledger.leave_out(lost, "the hole has no position", even_if_used=True)
    names = some(sorted(holes[key].name or "rows that name no hole" for key in unplaced))
    log.warn(f"{survey.name}: left out for want of a position: {names}. Give hole, x and y in LOCATIONS.")


def _nothing_in(survey: Survey) -> str:
    if not survey.parts:
        return f"{survey.name}: there are no strata or tests that can be used. The log says what was left out."
    names = some(" or ".join(filter(None, [hole.name, hole.alias])) or "its rows" for hole in survey.holes.values())
    return f"{survey.name}: there are no coordinates for {names}. Give a table of hole, x and y in LOCATIONS."


def _placed(table: Table, holes: Mapping[str, Hole]) -> Table:
    """The rows of holes that have a position, with what is known of their holes."""
    values, names = np.full((len(table), 4), np.nan), np.full(len(table), "", dtype=object)
    for key, rows in rows_by(table.text("hole")).items():
        hole = holes[key]
        values[rows], names[rows] = (hole.x, hole.y, hole.ground, hole.water_depth), hole.name
    x, y, ground, water_depth = values.T
    ground, water_depth = (
        first_given(table.number("ground"), ground),
        first_given(table.number("water_depth"), water_depth),
    )
    return table.with_columns(hole=names, x=x, y=y, ground=ground, water_depth=water_depth).take(~np.isnan(x + y))


def _in_order(rows: Table) -> Table:
    """Hole by hole, strata before tests, downwards; and only the fields that hold something."""
    hole = np.zeros(len(rows), dtype=np.intp)
    for number, indices in enumerate(
        rows_by(list(zip(rows.text("hole"), rows.number("x"), rows.number("y")))).values()
    ):
        hole[indices] = number
    order = np.lexsort((rows.number("depth"), rows.number("top"), hole))
    always = ("hole", "ground", "top", "base", "depth")
    names = [field.name for field in BOREHOLE_FIELDS if field.name in always or rows.has(field.name)]
    columns = {name: rows.columns.get(name, rows.number(name))[order] for name in (*names, "x", "y")}
    return Table(rows.name, columns, np.arange(1, len(rows) + 1))


def _triaxial_table(stages: list[Table], boreholes: Table) -> Table:
    """Each sample is named after its hole, and takes the soil of the stratum that it came from."""
    table = stack("Triaxial tests", stages)
    top, base, soil = boreholes.number("top"), boreholes.number("base"), boreholes.text("soil")
    logs = rows_by(boreholes.text("hole"), ~np.isnan(top))
    soils = [
        next((soil[row] for row in logs.get(hole, ()) if top[row] <= depth < base[row]), "")
        for hole, depth in zip(table.text("hole"), table.number("depth"))
    ]
    texts = {"sample": table.text("hole") + " " + table.text("sample"), "hole": table.text("hole")}
    texts |= {"soil": np.array(soils, dtype=object), "test_type": table.text("test_type")}
    numbers = ("depth", "cell", "deviator", "u_initial", "u_failure", "lab_c", "lab_phi")
    order = np.concatenate([table.rows[:0], *rows_by(texts["sample"]).values()])
    columns = {name: column[order] for name, column in (texts | {name: table.number(name) for name in numbers}).items()}
    return Table(table.name, columns, np.arange(1, len(table) + 1))
