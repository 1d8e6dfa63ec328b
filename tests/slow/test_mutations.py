"""Seeded changes to one coefficient each, over all formula files: the audit must catch them and name the formula."""

import random
import re
import shutil
import subprocess
from collections import Counter

CHANGES = 200
# An integer that is no exponent, order, part of a name, or argument of an integral or a constant.
SKIPPED = (
    r"#.*|\w+\.[\w.]+\[.*?\]|\b(?:zeta|Li|A|B|I|S|T|Tbar|U|M|E|F|Fbar|G|H)\([^()]*\)|\^\(?-?\d+|\b\w+ = 0|[A-Za-z_]\w*"
)


def coefficients(text):
    """The place of each coefficient, and a pattern for the label of its formula."""
    for entry in re.finditer(r"^name:.*?(?=^name:|\Z)", text, re.M | re.S):
        fields = dict(re.findall(r"^(\w+): *(.*)", entry[0], re.M))
        order = fields["order"].replace(" ", "")
        label = re.escape(fields["name"]) + rf"\[{order.replace('n', '[0-9]+')}\]"
        label += "@" + fields["variant"] if "variant" in fields else ""
        start = entry.start() + re.search(r"^value:", entry[0], re.M).end()
        tokens = list(re.compile(rf"{SKIPPED}|(\d+)(?:\.\d+\(\d+\))?").finditer(text, start, entry.end()))
        for token in tokens:
            if token[1]:
                yield token.span(1), int(token[1]), label
        if not any(token[1] for token in tokens):
            yield (start, start), None, label  # the coefficient of its first term is 1


def changed(text, generator):
    (start, end), number, label = generator.choice(list(coefficients(text)))
    if number is None:
        start = end = re.compile(r"[\s+-]*").match(text, start).end()
        new = "2*"
    else:
        new = generator.choice([f"{number + 1}", f"(-{number})"] if number and text[end] != "." else [f"{number + 1}"])
    return text[:start] + new + text[end:], label


def test_the_audit_catches_changed_coefficients(root, mrgen, tmp_path):
    formulas = shutil.copytree(root / "formulas", tmp_path / "formulas")
    files = sorted(formulas.rglob("*.formula"))
    generator = random.Random(1601)
    tally = Counter()
    for index in range(CHANGES):
        path = files[index % len(files)]
        original = path.read_text()
        text, label = changed(original, generator)
        path.write_text(text)
        done = subprocess.run([mrgen.path, "audit", "--brief", formulas], capture_output=True, text=True, check=False)
        path.write_text(original)
        assert done.returncode in (0, 1), done.stderr
        kinds = set(re.findall(r"^FAILED: (.*?) of ", done.stdout, re.M))
        named = [bool(re.fullmatch(label, name)) for name in re.findall(r"^suspect: (\S+)", done.stdout, re.M)]
        if not kinds:
            verdict = "missed"
        elif kinds == {"own value"}:
            verdict = "only by a value of our own"
        else:
            verdict = "by an identity" if kinds - {"own value", "independent value"} else "by an independent value"
        tally.update({verdict: 1, "named": any(named), "named alone": any(named) and all(named)})
        if verdict in ("missed", "only by a value of our own") or not (any(named) and all(named)):
            print(path.relative_to(formulas), label.replace("\\", ""), verdict, named)
    print(f"{CHANGES} changes in {len(files)} files:", dict(tally))
    assert tally["named alone"] == CHANGES
    # As docs/validation.md says. A new formula file draws another sample, and both are then measured again.
    assert tally["by an identity"] >= 171
    assert tally["only by a value of our own"] <= 5
