"""Rebuild static/vendor/ from npm, at the versions pinned here. Needs `npm` on PATH."""

import gzip
import json
import re
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

VENDOR = Path(__file__).resolve().parents[1] / "static" / "vendor"
TABLER = "@tabler/core@1.7.4"
TABLER_ICONS = "@tabler/icons@3.57.0"
UPLOT = "uplot@1.6.32"
INTER = "@fontsource-variable/inter@5.3.2"
INTER_SUBSETS = ["latin", "latin-ext", "greek", "cyrillic"]
ICONS = """
    alert-circle alert-triangle arrow-back-up arrow-down arrow-left arrow-right arrow-up arrows-sort ban
    battery-3 bell book building car certificate chart-line check chevron-down chevron-left chevron-right
    circle-check circle-dashed circle-minus circle-x clipboard-check clock code copy download file
    file-spreadsheet file-text filter flask folder git-compare history home hourglass inbox info-circle key
    link list-check lock login logout mail message moon paperclip pencil photo plus refresh search send
    settings shield-check signature tool trash upload user users world x
"""


def fetch(package: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "pack", "--silent", package], cwd=folder, check=True, capture_output=True)
        with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
            return {
                member.name.removeprefix("package/"): file.read()
                for member in archive
                if (file := archive.extractfile(member))
            }


def write(name: str, content: bytes) -> None:
    path = VENDOR / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def sprite(outlines: bytes) -> bytes:
    nodes = json.loads(outlines)
    lines = ['<svg xmlns="http://www.w3.org/2000/svg">']
    for name in ICONS.split():
        shapes = "".join(
            f"<{tag} {' '.join(f'{key}={quoteattr(value)}' for key, value in attributes.items())}/>"
            for tag, attributes in nodes[name]
        )
        lines.append(f'<symbol id="{name}" viewBox="0 0 24 24">{shapes}</symbol>')
    return "\n".join([*lines, "</svg>\n"]).encode()


def main() -> None:
    tabler, icons, uplot, inter = map(fetch, [TABLER, TABLER_ICONS, UPLOT, INTER])
    shutil.rmtree(VENDOR, ignore_errors=True)

    css = re.sub(rb"/\*# sourceMappingURL=.*?\*/", b"", tabler["dist/css/tabler.min.css"])
    write("tabler/tabler.min.css", css)
    # WhiteNoise sends this one to browsers that accept it.
    write("tabler/tabler.min.css.gz", gzip.compress(css, mtime=0))
    write("tabler/icons.svg", sprite(icons["tabler-nodes-outline.json"]))
    # Both packages are MIT. The stylesheet carries its own copyright notice, but no licence file.
    write("tabler/LICENSE", icons["LICENSE"])

    for name in ["dist/uPlot.iife.min.js", "dist/uPlot.min.css", "LICENSE"]:
        write(f"uplot/{Path(name).name}", uplot[name])

    ranges = json.loads(inter["unicode.json"])
    faces = []
    for subset in INTER_SUBSETS:
        write(f"inter/{subset}.woff2", inter[f"files/inter-{subset}-wght-normal.woff2"])
        faces.append(
            "@font-face{font-family:Inter;font-weight:100 900;font-display:swap;"
            f"src:url({subset}.woff2);unicode-range:{ranges[subset]}}}\n"
        )
    write("inter/inter.css", "".join(faces).encode())
    write("inter/LICENSE", inter["LICENSE"])


if __name__ == "__main__":
    main()
