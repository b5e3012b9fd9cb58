"""The examples in the docstrings, the manual and the README run."""

import doctest
import importlib
import pkgutil
import re

import pytest

import disccover


def test_docstrings():
    names = [own.name for own in pkgutil.iter_modules(disccover.__path__, "disccover.")]
    modules = map(importlib.import_module, ["disccover", *names])
    results = [doctest.testmod(own, optionflags=doctest.ELLIPSIS) for own in modules]
    assert sum(own.attempted for own in results) > 20 and not any(own.failed for own in results)


@pytest.mark.filterwarnings("ignore::disccover.InputWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_pages(page, data, tmp_path, monkeypatch):
    (tmp_path / "experiments").symlink_to(data)
    monkeypatch.chdir(tmp_path)
    blocks = re.findall("```python\n(.*?)```", (data.parent / page).read_text(), re.DOTALL)
    assert blocks
    names = {}
    for block in blocks:
        exec(block, names)
        # A comment after a bare expression gives the start of its value.
        for expression, start in re.findall(r"^([\w.]+) +# ([\d.]+)…", block, re.MULTILINE):
            assert str(eval(expression, names)).startswith(start)
