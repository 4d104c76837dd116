"""notices.py CRATE TARGET: prints the licences of all that is linked into the crate in that folder."""

import json
import subprocess
import sys
from pathlib import Path


def cargo(crate, *arguments):
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=crate, encoding="utf-8")


def cargo_packages(crate, target):
    return json.loads(cargo(crate, "metadata", "--format-version", "1", "--filter-platform", target))["packages"]


def third_party_notices(crate, target, c_libraries):
    """Has each text once. `c_libraries` gives the files with the terms of each, by its title."""
    tree = cargo(crate, "tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    terms = {title: [Path(path) for path in paths] for title, paths in c_libraries.items()}
    for package in cargo_packages(crate, target):
        if package["source"] and (package["name"], "v" + package["version"]) in linked:
            files = sorted(Path(package["manifest_path"]).parent.iterdir())
            title = f"{package['name']} {package['version']} ({package['license']})"
            terms[title] = [file for file in files if file.name.upper().startswith(("LICEN", "COPY", "UNLICEN"))]

    titles_by_text = {}
    for title, files in terms.items():
        texts = [file.read_text("utf-8", "replace") for file in files if file.is_file()]
        if not texts:
            print(f"note: the notices name {title}, but no text of its licence was found", file=sys.stderr)
        for text in texts:
            titles_by_text.setdefault(text.strip(), []).append(title)
    contents = "\n".join(["Scrib contains Rust's standard library (MIT OR Apache-2.0), and:", "", *terms])
    sections = ["\n".join([*titles, "", text]) for text, titles in titles_by_text.items()]
    return f"\n\n{'=' * 79}\n".join([contents, *sections]) + "\n"


if __name__ == "__main__":
    crate, target = sys.argv[1:]
    sys.stdout.buffer.write(third_party_notices(crate, target, c_libraries={}).encode())
