"""The examples on the manual's pages."""

import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def tagged_blocks(page):
    """The language and the text of each block. `page` is a name in docs/, or a whole path."""
    return re.findall(r"^```(\w*)\n(.*?)^```", (DOCS / page).read_text(), flags=re.DOTALL | re.MULTILINE)


def blocks(page, *languages):
    return [text for language, text in tagged_blocks(page) if language in languages]
