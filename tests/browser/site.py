"""Where the built book is."""

import pytest

from mrmc_teach._content import book_pages
from tests.chapters.running import ROOT

SITE = ROOT / "_build" / "html"
PAGES = book_pages()


def need_the_site():
    if not (SITE / "index.html").exists():
        pytest.skip("needs the built book: run `make book`")


def open_page(page, name, address=None):
    need_the_site()
    page.on("requestfailed", lambda request: page.faults.append(f"not loaded: {request.url}"))
    page.goto(f"{address or SITE.as_uri()}/{name}.html")
    page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
