"""Every route that draws a page is checked by axe-core, and that it and its tables fit a tablet.

The pages come from Django's test client and are put in turn into one tab, which keeps axe and the styles loaded.
"""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.contrib.staticfiles import finders

from tests.browser.tour import every_page

TABLET, DESKTOP = {"width": 768, "height": 1024}, {"width": 1280, "height": 1024}
WIDE_IMAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="600"/>'
FAULTS_OF = """async (html) => {
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const sheet of page.querySelectorAll("link[rel=stylesheet]")) {
    if (document.querySelector(`link[href="${sheet.getAttribute("href")}"]`)) continue;
    await new Promise((resolve) => (document.head.appendChild(sheet).onload = resolve));
  }
  document.title = page.title;
  document.documentElement.lang = page.documentElement.lang;
  for (const folded of page.querySelectorAll("details")) folded.open = true;
  document.body = page.body;
  await Promise.all([...document.images].map((image) => Object.assign(image, { loading: "eager" }).decode()));
  // Only a table of nine columns or more may scroll within its panel.
  const tooWide = [document.documentElement, ...document.querySelectorAll(".scroll:not(:has(th:nth-child(9)))")]
    .filter((box) => box.scrollWidth > box.clientWidth)
    .map((box) => `scrolls sideways: ${box.scrollWidth} px in ${box.clientWidth}, ${box.innerText.slice(0, 60)}`);

  // Axe is slow, so of the siblings that differ only in their words, one is kept.
  const shapeOf = (node) =>
    [node.tagName, node.getAttribute("class"), node.getAttributeNames(), node.textContent.trim() ? "words" : ""]
      .concat([...node.children].map(shapeOf), ";").join();
  for (const parent of [...document.querySelectorAll("tbody, ul, dl, select, .fields, .working")].reverse()) {
    const seen = new Set();
    for (const child of [...parent.children]) seen.size === seen.add(shapeOf(child)).size && child.remove();
  }

  const isGrave = ({ impact }) => impact === "serious" || impact === "critical";
  const rules = Object.fromEntries(axe._audit.rules.filter((r) => !isGrave(r)).map((r) => [r.id, { enabled: false }]));
  const { violations } = await axe.run({ rules, resultTypes: ["violations"], preload: false });
  const faults = violations.filter(isGrave).map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
  return [...faults, ...tooWide];
}"""
FAULTY = '<html lang="en"><title>Faulty</title><input><p class="text-white">Pale</p><table width="2000"><td>Wide'


def serve(route):
    _site, is_static, path = route.request.url.partition("/static/")
    if is_static:
        route.fulfill(path=finders.find(path.partition("#")[0]))
    elif route.request.resource_type == "image":
        route.fulfill(body=WIDE_IMAGE, content_type="image/svg+xml")
    else:
        route.fulfill(body="<!doctype html>", content_type="text/html")


@pytest.fixture
def tour(scene):
    """A fixture, so that it ends before the browser starts."""
    return every_page(scene)


def test_no_page_has_a_serious_fault_or_scrolls_sideways(tour, chromium):
    pages, unreached = tour
    tab = chromium.new_page(viewport=DESKTOP)
    tab.route("**/*", serve)
    tab.goto("http://testserver/")
    tab.evaluate(AXE_SCRIPT)
    faults = {"the menu": tab.evaluate(FAULTS_OF, pages["home"])}
    tab.set_viewport_size(TABLET)
    faults |= {name: tab.evaluate(FAULTS_OF, html) for name, html in pages.items()}
    known = {fault.partition(":")[0] for fault in tab.evaluate(FAULTS_OF, FAULTY)}
    tab.unroute_all(behavior="ignoreErrors")
    assert known == {"label", "color-contrast", "scrolls sideways"}

    report = [f"{name}: {fault}" for name, found in faults.items() for fault in found]
    report += [f"{name}: not reached, so see tour.py. It answered {answers}." for name, answers in unreached.items()]
    assert not report, "\n".join(report)
