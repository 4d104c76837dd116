"""package.py TARGET PROGRAM DIR: puts a compiled program into an archive and a wheel, for `release/build`."""

import base64
import hashlib
import shutil
import stat
import sys
import tarfile
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from notices import cargo_packages, third_party_notices

ROOT = Path(__file__).resolve().parent.parent
LICENSES = ["LICENSE-MIT", "LICENSE-APACHE"]
MANUAL = ["README.md", "CONTRIBUTING.md", "docs", "examples", "editors/neovim/scrib.lua"]
NOTICES = "THIRD-PARTY-LICENSES.txt"


@dataclass
class Platform:
    name: str
    wheel_tags: list
    c_library: str
    # Where Debian and Ubuntu keep the C library's terms.
    c_library_terms: list


PLATFORMS = {
    "x86_64-pc-windows-gnu": Platform(
        name="windows",
        wheel_tags=["win_amd64"],
        c_library="the MinGW-w64 runtime",
        c_library_terms=["/usr/share/doc/mingw-w64-common/copyright"],
    ),
    "x86_64-unknown-linux-gnu": Platform(
        name="linux",
        # A static program suits both kinds of system.
        wheel_tags=["manylinux_2_17_x86_64", "musllinux_1_1_x86_64"],
        c_library="the GNU C Library (LGPL-2.1-or-later)",
        c_library_terms=["/usr/share/doc/libc6/copyright", "/usr/share/common-licenses/LGPL-2.1"],
    ),
}


def without_owner(entry):
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def write_archive(folder, package, platform, program, notices):
    name = f"scrib-{package['version']}-{platform.name}-x86_64"
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, name)
        for path in MANUAL + LICENSES:
            (top / path).parent.mkdir(parents=True, exist_ok=True)
            if (ROOT / path).is_dir():
                shutil.copytree(ROOT / path, top / path, ignore=shutil.ignore_patterns("target", "build"))
            else:
                shutil.copy(ROOT / path, top / path)
        shutil.copy(program, top)
        (top / NOTICES).write_text(notices, "utf-8")
        if platform.name == "windows":
            shutil.make_archive(str(folder / name), "zip", scratch, name)
        else:
            with tarfile.open(folder / f"{name}.tar.gz", "w:gz") as archive:
                archive.add(top, name, filter=without_owner)


def record_line(path, contents):
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(contents)}\n"


def write_wheel(folder, package, platform, program, notices):
    """A wheel with no Python in it. Installers put what is in its `scripts` folder on the PATH."""
    name = f"scrib-{package['version']}"
    info, script = f"{name}.dist-info", f"{name}.data/scripts/{program.name}"
    metadata = [
        "Metadata-Version: 2.1",
        "Name: scrib",
        f"Version: {package['version']}",
        f"Summary: {package['description']}",
        f"Keywords: {','.join(package['keywords'])}",
        f"License: {package['license']}",
        "Description-Content-Type: text/markdown",
        "",
        (ROOT / "README.md").read_text("utf-8"),
    ]
    description = ["Wheel-Version: 1.0", "Generator: scrib", "Root-Is-Purelib: false"]
    description += [f"Tag: py3-none-{tag}" for tag in platform.wheel_tags]
    files = {
        script: program.read_bytes(),
        **{f"{info}/{path}": (ROOT / path).read_bytes() for path in LICENSES},
        f"{info}/{NOTICES}": notices.encode(),
        f"{info}/METADATA": "\n".join(metadata).encode(),
        f"{info}/WHEEL": "\n".join([*description, ""]).encode(),
    }
    record = "".join(record_line(path, contents) for path, contents in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    with zipfile.ZipFile(folder / f"{name}-py3-none-{'.'.join(platform.wheel_tags)}.whl", "w") as wheel:
        for path, contents in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (stat.S_IFREG | (0o755 if path == script else 0o644)) << 16
            wheel.writestr(entry, contents, zipfile.ZIP_DEFLATED)


def main(target, program, folder):
    platform = PLATFORMS[target]
    package = next(package for package in cargo_packages(ROOT, target) if package["name"] == "scrib")
    notices = third_party_notices(ROOT, target, {platform.c_library: platform.c_library_terms})
    for write in (write_archive, write_wheel):
        write(Path(folder), package, platform, Path(program), notices)


if __name__ == "__main__":
    main(*sys.argv[1:])
