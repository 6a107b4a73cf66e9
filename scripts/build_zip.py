"""Write the zip for QGIS's "Install from ZIP". Usage: build_zip.py [FOLDER]

It needs only git and Python, and the same files give the same zip, byte for byte.
"""

from __future__ import annotations

import configparser
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NAME = "undrained"
SHIPPED = ("__init__.py", "metadata.txt", "LICENSE", "README.md", "core", "ui", "plugin", "examples", "docs")


def git_files(*options: str) -> list[str]:
    """The shipped files that `git ls-files` lists with these options, leaving out what git ignores."""
    command = ["git", "-C", str(ROOT), "ls-files", "-z", "--exclude-standard", *options, "--", *SHIPPED]
    try:
        listing = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    except (OSError, subprocess.CalledProcessError):
        sys.exit("The zip is built from a git clone, and git could not list this folder's files.")
    return sorted({name for name in listing.split("\0") if (ROOT / name).is_file()})


def version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def build_zip(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{NAME}-{version()}.zip"
    names = git_files("--cached", "--others")
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            entry = zipfile.ZipInfo(f"{NAME}/{name}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, (ROOT / name).read_bytes(), zipfile.ZIP_DEFLATED)
    return path


if __name__ == "__main__":
    for name in git_files("--others"):
        print(f"Packed, though not in git: {name}", file=sys.stderr)
    print(build_zip(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist"))
