"""ES modules packed into an import map, so that one HTML file can hold them all."""

import base64
import re
from pathlib import Path

APP = Path(__file__).resolve().parent.parent

# Anchored to the start of a line, which leaves the `import("…")` of JSDoc types alone.
_IMPORT = re.compile(r'^((?:import|export)\s[^;"]*?\bfrom\s+|import\s+)"(\.[^"]+)"', re.MULTILINE)


def specifier(module: Path) -> str:
    """The module's name in the map. Within a data: URL, a relative path has nothing to go by."""
    return "lloydlab/" + module.resolve().relative_to(APP).as_posix()


def import_map(entry: Path) -> dict[str, str]:
    """`entry` and all that it imports, each as a data: URL."""
    urls: dict[str, str] = {}
    waiting = [entry]
    while waiting:
        module = waiting.pop()
        if specifier(module) not in urls:
            source, imported = _renamed(module)
            encoded = base64.b64encode(source.encode()).decode()
            urls[specifier(module)] = f"data:text/javascript;base64,{encoded}"
            waiting += imported
    return urls


def _renamed(module: Path) -> tuple[str, list[Path]]:
    source, folder = module.read_text(encoding="utf-8"), module.resolve().parent
    renamed = _IMPORT.sub(lambda found: f'{found[1]}"{specifier(folder / found[2])}"', source)
    return renamed, [folder / found[2] for found in _IMPORT.finditer(source)]
