import re

import pytest

from tests.chapters.running import ROOT

README = ROOT / "README.md"


@pytest.mark.parametrize("page", [README, *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name)
def test_links_lead_somewhere_and_the_readme_lists_the_page(page):
    for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).is_file()
    assert page == README or f"(docs/{page.name})" in README.read_text("utf-8")


def test_the_readme_example_runs(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", README.read_text("utf-8"), re.S)
    exec(code, {})
    assert "With 10 readers and 300 cases" in capsys.readouterr().out
