"""Hooks for MkDocs, so that the site takes the pages as they are in the repository."""

import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parent.parent
HEADER = "solver/include/cledit/cledit.hpp"


def on_files(files: Any, config: Any) -> Any:
    """Adds what lies outside docs/."""
    pages = {"index.md": (ROOT / "README.md").read_text().replace("](docs/", "]("),
             "CHANGELOG.md": (ROOT / "CHANGELOG.md").read_text(),
             "header.md": f"# C++ reference\n\n```cpp\n{(ROOT / HEADER).read_text()}```\n",
             "LICENSE": (ROOT / "LICENSE").read_text(), "CITATION.cff": (ROOT / "CITATION.cff").read_text()}
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    """In a table, code needs no backslash before a bar here."""
    markdown = re.sub(r"`[^`\n]*`", lambda code: code[0].replace("\\|", "|"), markdown)
    return markdown.replace(f"](../{HEADER})", "](header.md)").replace("](../README.md", "](index.md")
