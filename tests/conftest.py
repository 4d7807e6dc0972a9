"""Headless Chromium, with a watch on everything that a page says or asks for."""

import os
import shutil
from contextlib import contextmanager

import pytest

OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def _lacking(what):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{what} is not installed")


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or _lacking("chromium")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _lacking("playwright")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched
        launched.close()


def assert_fits(tab, name, widths=(1280, 360)):
    """The page that is open has its pictures, and needs no scrolling sideways on a desk or on a phone."""
    assert tab.evaluate("[...document.images].every(each => each.naturalWidth > 0)"), name
    for width in widths:
        tab.set_viewport_size({"width": width, "height": 900})
        assert tab.evaluate("document.documentElement.scrollWidth") <= width, (name, width)


@pytest.fixture
def watched(browser):
    """A tab, in which a console message, an error or a request for anything but the allowed files fails."""

    @contextmanager
    def tab(allowed, width=1280):
        context = browser.new_context(viewport={"width": width, "height": 900}, offline=True)
        page, complaints = context.new_page(), []
        page.set_default_timeout(120_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("requestfailed", lambda request: complaints.append(request.url))
        page.on(
            "request", lambda it: it.url.startswith(("data:", allowed.as_uri())) or complaints.append(it.url)
        )
        yield page
        assert page.evaluate(OVERFLOW) <= 0, f"{page.url} is wider than the window"
        context.close()
        assert complaints == []

    return tab
