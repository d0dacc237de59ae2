import pytest

from tests.browser.site import PAGES, open_page
from tests.chapters.running import ROOT

pytestmark = pytest.mark.browser

# Chromium cancels a frame that is still loading when the next is asked for, so wait for each.
FRAME = """async explorer => {
    const image = explorer.querySelector("img");
    await image.decode();
    return [image.src, image.alt, explorer.querySelector(".explorer-readout").textContent];
}"""


def move(control):
    """Change a control with the keyboard, as a reader without a mouse would."""
    kind, before = control.get_attribute("type"), control.input_value()
    control.press("Space" if kind == "checkbox" else "End")
    if kind != "checkbox" and control.input_value() == before:
        control.press("Home")


@pytest.mark.parametrize("name", PAGES)
def test_every_explorer_moves_and_all_maths_is_rendered(page, name):
    open_page(page, name)
    explorers = page.locator(".explorer").all()
    source = next(ROOT.glob(f"{name}.*")).read_text("utf-8")
    assert len(explorers) == source.count("@explorer(")
    for explorer in explorers:
        for control in explorer.locator("input, select").all():
            before = explorer.evaluate(FRAME)
            move(control)
            image, alt, readout = explorer.evaluate(FRAME)
            assert image != before[0], control.evaluate("c => c.parentElement.textContent")
            assert alt == readout != ""

    assert page.locator(".math:not(:has(mjx-container)), mjx-merror").count() == 0
    assert page.locator("article img:not([alt]), article img[alt='']").count() == 0
    prose = "".join(page.locator("article p").all_text_contents())
    assert "{eval}" not in prose
    assert "$" not in prose
    assert page.faults == []


@pytest.mark.parametrize("name", PAGES)
def test_fits_a_phone(page, name):
    page.set_viewport_size({"width": 375, "height": 700})
    open_page(page, name)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_index_leads_to_the_welcome_page(page):
    open_page(page, "book/welcome")
    page.goto(page.url.replace("book/welcome", "index"))
    page.wait_for_url("**/book/welcome.html")
    assert page.locator("article h1").count() == 1
