"""Synthetic ground investigation files in every format, for the tests, the fuzz run and the benchmark."""

import csv
import io
import zipfile
from dataclasses import dataclass
from html import escape

import numpy as np

DESCRIPTIONS = {
    'Soft grey silty CLAY, with "shells"': "soft clay",
    "Dense brown SAND; café-coloured": "sand",
    "Spongy black PEAT": "peat",
    "Stiff red CLAY with gravel": "stiff clay",
}


@dataclass
class Sounding:
    """One cone test, in m and kPa."""

    name: str
    x: float
    y: float
    ground: float
    area_ratio: float
    depth: np.ndarray
    qc: np.ndarray
    fs: np.ndarray
    u2: np.ndarray

    def readings(self):
        return zip(self.depth.tolist(), self.qc.tolist(), self.fs.tolist(), self.u2.tolist())


def sounding(seed, count=60):
    """Clay over sand, with noise, and with the digits that the formats keep."""
    random = np.random.default_rng(seed)
    depth = np.round(np.arange(1, count + 1) * min(0.05, 50 / count), 4)
    in_sand = depth > depth[-1] * random.uniform(0.4, 0.8)
    qc = np.round(np.where(in_sand, 12_000, 400 + 30 * depth) * random.uniform(0.9, 1.1, count))
    fs = np.round(qc * np.where(in_sand, 0.007, 0.025), 1)
    u2 = np.round(np.where(in_sand, 10, 40) * depth + random.uniform(-9, 9, count), 1)
    x, y, ground = np.round(random.uniform([100_000, 400_000, -5], [200_000, 500_000, 20]), 2).tolist()
    return Sounding(f"CPT {seed}", x, y, ground, round(random.uniform(0.6, 0.9), 2), depth, qc, fs, u2)


def borehole_rows(seed, holes=3):
    """Rows of the borehole layer, hole by hole, strata before tests."""
    random = np.random.default_rng(seed)
    rows = []
    for number in range(holes):
        x, y, ground = np.round(random.uniform([400_000, 300_000, -5], [400_500, 300_500, 60]), 2).tolist()
        place = {"hole": f"BH{number + 1}", "x": x, "y": y, "ground": ground}
        edges = np.append(0, np.cumsum(random.uniform(0.5, 4, 3)).round(2)).tolist()
        for top, base in zip(edges, edges[1:]):
            description = list(DESCRIPTIONS)[random.integers(len(DESCRIPTIONS))]
            rows.append({**place, "top": top, "base": base, "description": description})
        for depth in np.cumsum(random.uniform(0.3, 1.5, 5)).round(2).tolist():
            su, gamma = round(random.uniform(5, 150), 1), round(random.uniform(1.2, 2.2), 2) * 9.81
            rows.append({**place, "depth": depth, "su": su, "gamma": round(gamma, 4)})
    return rows


def _quoted(cells):
    return ",".join('"' + str(cell).replace('"', '""') + '"' for cell in cells)


def _split(headings):
    return zip(*((heading + "=").split("=")[:2] for heading in headings.split()))


def ags4(**groups):
    """Each group is a list: its headings as `NAME=unit` separated by spaces, and then its rows."""
    lines = []
    for name, (headings, *rows) in groups.items():
        names, units = _split(headings)
        lines += [_quoted(["GROUP", name]), _quoted(["HEADING", *names]), _quoted(["UNIT", *units])]
        lines += [_quoted(["TYPE", *"X" * len(names)]), *(_quoted(["DATA", *row]) for row in rows), ""]
    return "\r\n".join(lines)


def ags3(**groups):
    """The same in AGS 3, with headings and units wrapped after three, and long texts continued."""
    lines = []
    for name, (headings, *rows) in groups.items():
        names, units = _split(headings)
        lines.append(f'"**{name}"')
        for cells in ([f"*{name}" for name in names], ["<UNITS>", *units[1:]]):
            lines.append(",\r\n".join(_quoted(cells[start : start + 3]) for start in range(0, len(cells), 3)))
        for row in rows:
            lines.append(_quoted([str(cell)[:20] for cell in row]))
            if any(len(str(cell)) > 20 for cell in row):
                lines.append(_quoted(["<CONT>", *(str(cell)[20:] for cell in row[1:])]))
        lines.append("")
    return "\r\n".join(lines)


def _ags_rows(rows):
    holes = {row["hole"]: [row["hole"], row["x"], row["y"], row["ground"]] for row in rows}.values()
    strata = [[row["hole"], row["top"], row["base"], row["description"]] for row in rows if "top" in row]
    tests = [
        [row["hole"], row["depth"], 100, 2 * row["su"], round(row["gamma"] / 9.81, 2)] for row in rows if "su" in row
    ]
    return holes, strata[::-1], tests[::-1]


def boreholes_ags4(rows):
    holes, strata, tests = _ags_rows(rows)
    return ags4(
        LOCA=["LOCA_ID LOCA_NATE=m LOCA_NATN=m LOCA_GL=m", *holes],
        GEOL=["LOCA_ID GEOL_TOP=m GEOL_BASE=m GEOL_DESC", *strata],
        TRIT=["LOCA_ID SAMP_TOP=m TRIT_CELL=kPa TRIT_DEVF=kPa TRIT_BDEN=Mg/m3", *tests],
    )


def boreholes_ags3(rows):
    holes, strata, tests = _ags_rows(rows)
    return ags3(
        HOLE=["HOLE_ID HOLE_NATE=m HOLE_NATN=m HOLE_GL=m", *holes],
        GEOL=["HOLE_ID GEOL_TOP=m GEOL_BASE=m GEOL_DESC", *strata],
        TRIX=["HOLE_ID SAMP_TOP=m TRIX_CELL=kN/m2 TRIX_DEVF=kN/m2 TRIX_BDEN=Mg/m3", *tests],
    )


def grid(rows):
    """Dictionaries as a header and rows of cells."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    return [names, *([row.get(name) for name in names] for row in rows)]


def delimited(cells, separator=",", line_end="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(cells)
    return text.getvalue()


class Raw(str):
    """The attributes and content of a workbook's cell, such as `s="1"><v>45413</v>`."""


def xlsx(extra="", **sheets):
    """A workbook of sheets, each a list of rows. Style 1 is a date and style 2 a percentage."""
    strings = {}

    def cell(reference, value):
        if isinstance(value, Raw):
            return f'<c r="{reference}" {value}</c>'
        if isinstance(value, str):
            return f'<c r="{reference}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        return "" if value is None else f'<c r="{reference}"><v>{value}</v></c>'

    def row(number, values):
        cells = "".join(cell(f"{chr(65 + column)}{number}", value) for column, value in enumerate(values))
        return f'<row r="{number}">{cells}</row>'

    base = "http://schemas.openxmlformats.org"
    main, related = f'xmlns="{base}/spreadsheetml/2006/main"', f"{base}/officeDocument/2006/relationships"
    parts = {}
    for index, rows in enumerate(sheets.values()):
        data = "".join(row(number, values) for number, values in enumerate(rows, 1))
        parts[f"xl/worksheets/s{index}.xml"] = f"<worksheet {main}><sheetData>{data}</sheetData>{extra}</worksheet>"
    listed = "".join(f'<sheet name="{name}" sheetId="{i + 1}" r:id="r{i}"/>' for i, name in enumerate(sheets))
    links = "".join(
        f'<Relationship Id="r{i}" Type="{related}/worksheet" Target="worksheets/s{i}.xml"/>' for i in range(len(sheets))
    )
    texts = "".join(f'<si><t xml:space="preserve">{escape(text)}</t></si>' for text in strings)
    formats = "".join(f'<xf numFmtId="{code}"/>' for code in (0, 14, 9))
    parts["xl/workbook.xml"] = f'<workbook {main} xmlns:r="{related}"><sheets>{listed}</sheets></workbook>'
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    parts["xl/sharedStrings.xml"] = f"<sst {main}>{texts}</sst>"
    parts["xl/styles.xml"] = f"<styleSheet {main}><cellXfs>{formats}</cellXfs></styleSheet>"
    return zipped(parts)


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def cone_ags4(test):
    return ags4(
        LOCA=["LOCA_ID LOCA_NATE=m LOCA_NATN=m LOCA_GL=m", [test.name, test.x, test.y, test.ground]],
        SCPG=["LOCA_ID SCPG_TESN SCPG_CAR", [test.name, 1, test.area_ratio]],
        SCPT=[
            "LOCA_ID SCPG_TESN SCPT_DPTH=m SCPT_RES=MN/m2 SCPT_FRES=kN/m2 SCPT_PWP2=MPa",
            *([test.name, 1, z, f"{qc / 1e3:.3f}", fs, f"{u2 / 1e3:.4f}"] for z, qc, fs, u2 in test.readings()),
        ],
    )


def cone_gef(test, between=";", after="!", header=""):
    quantities = ("m, length, 1", "MPa, u2, 6", "MPa, cone, 2", "MPa, friction, 3")
    lines = ["#GEFID= 1, 1, 0", "#COLUMN= 4", *(f"#COLUMNINFO= {i}, {text}" for i, text in enumerate(quantities, 1))]
    lines += [f"#COLUMNSEPARATOR= {between}", f"#RECORDSEPARATOR= {after}"] if between.strip() else []
    lines += ["#COLUMNVOID= 4, 99.0", "#REPORTCODE= GEF-CPT-Report, 1, 1, 2", f"#TESTID= {test.name}"]
    lines += [f"#XYID= 31000, {test.x}, {test.y}", f"#ZID= 31000, {test.ground}", *header.splitlines()]
    lines += [f"#MEASUREMENTVAR= 3, {test.area_ratio}, -, net area ratio", "#EOH="]
    for z, qc, fs, u2 in test.readings():
        lines.append(between.join([f"{z}", *(f"{value / 1e3:.4f}" for value in (u2, qc, fs)), after]))
    return "\r\n".join(lines) + "\r\n"


def cone_bro(test):
    blocks = []
    for z, qc, fs, u2 in test.readings():
        values = ["-999999"] * 25
        values[0], values[3], values[18], values[22] = f"{z}", *(f"{value / 1e3:.4f}" for value in (qc, fs, u2))
        blocks.append(",".join(values) + ";")
    return bro(
        "CPT_O",
        test,
        f"<conePenetrometerSurvey><c:conePenetrometer><c:coneSurfaceQuotient>{test.area_ratio}</c:coneSurfaceQuotient>"
        "</c:conePenetrometer><c:conePenetrationTest><c:cptResult><encoding>"
        '<TextEncoding decimalSeparator="." tokenSeparator="," blockSeparator=";"/></encoding>'
        f"<c:values>{''.join(blocks)}</c:values></c:cptResult></c:conePenetrationTest></conePenetrometerSurvey>",
    )


def bro(kind, place, content):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<dispatchDataResponse xmlns:c="urn:common" xmlns:gml="urn:gml">\n'
        f"<dispatchDocument><{kind}><c:broId>{place.name}</c:broId>\n<deliveredLocation>"
        f'<c:location srsName="urn:ogc:def:crs:EPSG::28992"><gml:pos>{place.x} {place.y}</gml:pos></c:location>'
        f'</deliveredLocation>\n<deliveredVerticalPosition><c:offset uom="m">{place.ground}</c:offset>'
        f"</deliveredVerticalPosition>\n{content}\n</{kind}></dispatchDocument></dispatchDataResponse>\n"
    )


def cone_sgf(test):
    header = f"HA=1,HK={test.name},HM=07,HG=,HX={test.x},HY={test.y}\r\nHZ={test.ground},MA={test.area_ratio}"
    rows = [f"D={z},QC={qc / 1e3:.3f},FS={fs},U={u2},%2936907 ,F=13" for z, qc, fs, u2 in test.readings()]
    return "\r\n".join(["$", header, "#", *rows, "#$", "15:End of test", ""])


def cone_grid(test):
    header = ["Hole", "Easting", "Northing", "Ground level", "Depth (m)", "qc [MPa]", "fs", "u2", "area_ratio"]
    place = [test.name, test.x, test.y, test.ground]
    return [header, *([*place, z, qc / 1e3, fs, u2, test.area_ratio] for z, qc, fs, u2 in test.readings())]


BOREHOLE_WRITERS = {
    "AGS4": lambda rows: boreholes_ags4(rows).encode(),
    "AGS3": lambda rows: boreholes_ags3(rows).encode("cp1252"),
    "CSV": lambda rows: delimited(grid(rows)).encode(),
    "XLSX": lambda rows: xlsx(Sheet1=grid(rows)),
}
CONE_WRITERS = {
    "AGS4": lambda test: cone_ags4(test).encode(),
    "GEF": lambda test: cone_gef(test).encode(),
    "BRO-XML": lambda test: cone_bro(test).encode(),
    "SGF": lambda test: cone_sgf(test).encode(),
    "CSV": lambda test: delimited(cone_grid(test)).encode(),
    "XLSX": lambda test: xlsx(Sheet1=cone_grid(test)),
}


def laboratory_ags4():
    """One hole with every kind of result that is read."""
    sample = "LOCA_ID SAMP_TOP=m SAMP_REF SPEC_REF SPEC_DPTH=m"
    quick, slow, oedometer = ["BH1", 2, "1", "A", 2.1], ["BH1", 4, "2", "A", 4.1], ["BH1", 5, "3", "A", 5]
    return ags4(
        PROJ=["PROJ_ID", ["Synthetic"]],
        LOCA=["LOCA_ID LOCA_NATE=m LOCA_NATN=m LOCA_GL=m LOCA_FDEP=m", ["BH1", 400_000, 300_000, 10, 9]],
        GEOL=["LOCA_ID GEOL_TOP=m GEOL_BASE=m GEOL_DESC", ["BH1", 0, 3, "Soft CLAY"], ["BH1", 3, 9, "Firm CLAY"]],
        WSTG=["LOCA_ID WSTG_DPTH=m", ["BH1", 3.5]],
        WSTD=["LOCA_ID WSTG_DPTH=m WSTD_NMIN=min WSTD_POST=m", ["BH1", 3.5, 20, 2]],
        MOND=["LOCA_ID MOND_TYPE MOND_RDNG MOND_UNIT", ["BH1", "WDEP", 100, "cm"], ["BH1", "TEMP", 0.5, "DegC"]],
        TRIG=[f"{sample} TRIG_TYPE TRIG_COND", [*quick, "UUM", "UNDISTURBED"]],
        TRIT=[
            f"{sample} TRIT_TESN TRIT_CELL=kPa TRIT_DEVF=kPa TRIT_CU=kPa TRIT_BDEN=Mg/m3",
            [*quick, "", "", "", "", ""],
            [*quick, 2, 80, 52, 26, ""],
            [*quick, 1, 40, 44, 22, 1.8],
            [*quick, 3, 160, 66, 33, ""],
        ],
        TREG=[f"{sample} TREG_TYPE TREG_COH=kPa TREG_PHI=deg", [*slow, "CUM", 3, 27.5]],
        TRET=[
            f"{sample} TRET_TESN TRET_CONP=kPa TRET_CELL=kPa TRET_DEVF=kPa TRET_PWPF=kPa TRET_BVAL",
            [*slow, 2, 100, 400, 110, 342, 0.98],
            [*slow, 1, 50, 350, 60, 321, 0.98],
        ],
        IVAN=["LOCA_ID IVAN_DPTH=m IVAN_IVAN=kPa", ["BH1", 1, 18], ["BH1", 8, ">130"]],
        LLPL=[f"{sample} LLPL_LL=% LLPL_PL=% LLPL_PI", [*quick, 60, 25, ""], [*slow, 30, "NP", "NP"]],
        ISPT=[
            "LOCA_ID ISPT_TOP=m ISPT_MAIN ISPT_NVAL ISPT_REP",
            ["BH1", 6, 12, 12, "N=12 (2,2/3,3,3,3)"],
            ["BH1", 8.5, 50, "", "N=50 (7,14/50 for 215mm)"],
        ],
        CONS=[
            f"{sample} CONS_INCN CONS_INCF=kPa CONS_INMV=m2/MN CONS_CVRT=m2/yr",
            *([*oedometer, *step] for step in [(1, 40, 0.9, 9), (2, 80, 0.7, 7), (3, 160, 0.5, 5), (4, 20, 0.1, 30)]),
            *([*oedometer, *step] for step in [(5, 100, 0.2, 20), (6, 320, 0.3, 3)]),
        ],
    )
