"""The examples in the manual and the README print what the pages say."""

import doctest
import json
import re

import pytest
from support.manual import blocks


@pytest.mark.parametrize("page", ["python.md", "recipes.md", "flavour.md", "models.md", "solve.md"])
def test_the_examples(root, tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(root / "examples")
    text = re.sub(r"^```.*$", "", (root / "docs" / page).read_text(), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {}, page, f"docs/{page}", 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0
    assert tried == text.count(">>> ") > 0


def test_the_readme(root, capsys):
    [example] = blocks(root / "README.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.endswith("metastable\n")


def test_the_notebook_has_todays_output(root, capsys):
    cells = [cell for cell in json.loads((root / "docs/tour.ipynb").read_text())["cells"] if "outputs" in cell]
    names = {}
    assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        exec("".join(cell["source"]), names)
        assert capsys.readouterr().out == "".join(line for out in cell["outputs"] for line in out.get("text", []))
