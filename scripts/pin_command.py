"""Lists the command's flags, methods' parameters and JSON keys, exactly as they stand.

    python scripts/pin_command.py target/release/disccover crates/disccover/tests/fixtures/v0_2_0

Run it once for each release, in a new folder, and name that in `tests/cli/promises.rs`. The folder
holds the inputs, and a `json-keys.txt` with a command on each line, whose keys are filled in.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path


def pointers(value: object, prefix: str = "") -> Iterator[str]:
    """The JSON pointer of each key, and of each list's first item."""
    if isinstance(value, dict) and value:
        for key, own in value.items():
            # What these hold is a method's own, or may come and go.
            is_opaque = key in ("details", "parameters", "help", "warnings")
            yield from pointers(None if is_opaque else own, f"{prefix}/{key}")
    elif isinstance(value, list) and value and not prefix.endswith("/inputs"):
        yield from pointers(value[0], f"{prefix}/0")
    elif isinstance(value, list) and value:
        for place, own in enumerate(value):
            yield from pointers(own, f"{prefix}/{place}")
    else:
        yield prefix


def write(path: Path, entries: Iterable[tuple[str, Iterable[str]]]) -> None:
    """Writes a list, with a line for each entry."""
    path.write_text("".join(f"{head}: {' '.join(words) or '-'}\n" for head, words in entries))


def main(program: Path, folder: Path) -> None:
    """Writes the folder's three lists."""
    with tempfile.TemporaryDirectory() as desk:
        shutil.copytree(folder, desk, dirs_exist_ok=True)

        def printed(line: str) -> str:
            command = [str(program.resolve()), *line.split()]
            return subprocess.check_output(command, cwd=desk, text=True)

        def flags(command: str) -> list[str]:
            return re.findall(r"^ {2,6}(?:-\w, )?(--[\w-]+)", printed(f"{command} --help"), re.M)

        commands = re.findall(r"^  (\w+)  ", printed("--help"), re.M)
        write(folder / "flags.txt", ((own, flags(own)) for own in commands if own != "help"))
        methods = json.loads(printed("methods --json"))["methods"]
        named = ((f"{own['problem']} {own['name']}", own["parameters"]) for own in methods)
        write(folder / "methods.txt", named)
        keys = folder / "json-keys.txt"
        lines = [own.partition(": ")[0] for own in keys.read_text().splitlines()]
        write(keys, [(own, [*pointers(json.loads(printed(f"{own} --json")))]) for own in lines])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
