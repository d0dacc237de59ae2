"""Where the built book is."""

import re

import pytest

from tests.chapters.running import ROOT

SITE = ROOT / "_build" / "html"
PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text())


def open_page(page, name):
    if not (SITE / "index.html").exists():
        pytest.skip("needs the built book: run `make book`")
    page.on("requestfailed", lambda request: page.faults.append(f"not loaded: {request.url}"))
    page.goto((SITE / f"{name}.html").as_uri())
    page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
