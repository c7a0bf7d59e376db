"""Uses each generated page that is named on the command line as a reader would."""

import os
import sys
from pathlib import Path

from chromium import Tab

PHONE = {"width": 390, "height": 800}
BACKGROUND = "getComputedStyle(document.body).backgroundColor"


def expect(actual, wanted, what):
    if actual != wanted:
        sys.exit(f"{what}: wanted {wanted!r}, found {actual!r}")


def shown(tab, selector):
    return tab.evaluate(f"document.querySelector('{selector}').checkVisibility()")


def results(tab):
    return tab.evaluate("[...document.querySelectorAll('#results a')].map((a) => a.hash.slice(1))")


def focused(tab):
    return tab.evaluate("document.activeElement.id")


def links_resolve(tab, url):
    tab.open(url)
    ids = tab.evaluate("[...document.querySelectorAll('[id]')].map((it) => it.id)")
    expect(len(ids), len(set(ids)), "distinct anchors")
    links = tab.evaluate("[...document.links].map((it) => it.getAttribute('href'))")
    inner = {link[1:] for link in links if not link.startswith(("http://", "https://", "mailto:"))}
    expect(len(inner) > 1, True, "the page has links")
    expect(inner - set(ids), set(), "links that lead nowhere")
    requests = [it["request"]["url"] for it in tab.seen("Network.requestWillBeSent")]
    expect(requests, [url], "what the page loads")


def search_finds_and_follows(tab, url):
    tab.open(url)
    name, anchor = tab.evaluate(
        """[...document.querySelectorAll('[data-sort=setting], tr[data-name]')]
            .map((it) => [it.dataset.name, it.id]).findLast(([name]) => /^[\\w.-]+$/.test(name))"""
    )
    tab.press("/")
    expect(focused(tab), "search", "focus after /")
    tab.press(*name.upper().replace("_", "-"))
    expect(results(tab)[:1], [anchor], f"first result for {name}")
    tab.press("Enter")
    expect(tab.evaluate("location.hash"), f"#{anchor}", "address after Enter")
    expect(focused(tab), anchor, "focus after Enter")
    expect(shown(tab, "#results"), False, "results shown after Enter")
    is_in_view = """(() => {
        const top = document.querySelector(':target').getBoundingClientRect().top;
        return top >= document.querySelector('header').offsetHeight && top < innerHeight;
    })()"""
    expect(tab.evaluate(is_in_view), True, "the result is in view")


def keys_move_through_results(tab, url):
    tab.open(url)
    tab.press("/", "e")
    found = results(tab)
    tab.press("ArrowDown", "ArrowDown", "ArrowUp", "Enter")
    expect(focused(tab), found[1], "the second result")
    tab.press("/", *"<img src=x>zzz")
    expect(tab.evaluate("document.getElementById('results').innerText"), "Nothing matches.", "no results")
    tab.press("Escape")
    expect(shown(tab, "#results"), False, "results shown after Escape")


def tab_key_reaches_everything(tab, url):
    tab.open(url)
    tab.press("Tab", "Enter")
    expect(focused(tab), "content", "focus after the skip link")
    tab.open(url)
    tab.press("Tab", "Tab", "Tab", "Tab")
    expect(tab.evaluate("document.activeElement.closest('nav')?.id"), "contents", "focus after the header")


def themes_switch(tab, url):
    tab.open(url, scheme="dark")
    dark = tab.evaluate(BACKGROUND)
    tab.open(url)
    expect(tab.evaluate(BACKGROUND) == dark, False, "light looks like dark")
    tab.press("Tab", "Tab", "Tab", "Enter")
    expect(tab.evaluate(BACKGROUND), dark, "background after the theme button")
    tab.evaluate("localStorage.clear()")


def fits_a_phone(tab, url):
    tab.open(url, **PHONE)
    expect(tab.evaluate("document.documentElement.scrollWidth"), PHONE["width"], "width on a phone")
    is_cut = "((title) => title.scrollWidth > title.clientWidth)(document.querySelector('h1'))"
    expect(tab.evaluate(is_cut), False, "the title is cut off")
    expect(shown(tab, "nav"), False, "contents shown at first")
    tab.press("Tab", "Tab", "Tab", "Tab", "Enter")
    expect(shown(tab, "nav"), True, "contents shown after their button")
    tab.press("Tab", "Enter")
    expect(shown(tab, "nav"), False, "contents shown after a link")


def examples_have_tabs_colour_and_a_copy_button(tab, url):
    tab.open(url)
    if not tab.evaluate("document.querySelector('[data-sort=setting]') !== null"):
        return
    example = "[...document.querySelectorAll('[data-sort=setting] .example')].at(-1)"
    visible = f"{example}.querySelector('pre:not([hidden])')"
    expect(tab.evaluate(f"{visible}.ariaLabel"), "TOML", "the first syntax")
    colours = f"new Set([...{visible}.querySelectorAll('span')].map((token) => getComputedStyle(token).color)).size"
    expect(tab.evaluate(colours) >= 3, True, "a table, a key and a value have their own colours")

    tab.evaluate("document.querySelector('[role=tab]').focus()")
    tab.press("ArrowRight")
    expect(tab.evaluate(f"{visible}.ariaLabel"), "YAML", "the syntax after choosing one elsewhere")

    tab.evaluate("navigator.clipboard.writeText = async (text) => { window.copied = text; }")
    tab.evaluate(f"{example}.querySelector('.copy').click()")
    expect(tab.evaluate("window.copied"), tab.evaluate(f"{visible}.textContent"), "what is copied")


def values_are_filtered(tab, url):
    tab.open(url)
    if not tab.evaluate("document.querySelector('.values') !== null"):
        return
    visible = "[...document.querySelectorAll('.values tbody tr')].filter((row) => row.checkVisibility()).length"
    changed = tab.evaluate("document.querySelectorAll('.changed').length")
    every = tab.evaluate(visible)
    expect(0 < changed < every, True, "some values are marked")
    tab.evaluate("document.getElementById('only-changed').click()")
    expect(tab.evaluate(visible), changed, "rows with the filter on")
    tab.press("/", *tab.evaluate("document.querySelector('tr[hidden]').dataset.name"), "Enter")
    expect(tab.evaluate(visible), every, "rows after searching for a hidden one")


def take_screenshots(tab, page, folder):
    for name, options in {"light": {}, "dark": {"scheme": "dark"}, "phone": PHONE}.items():
        tab.open(page.as_uri(), **options)
        tab.screenshot(Path(folder) / f"{page.stem}-{name}.png")


CHECKS = [
    links_resolve,
    search_finds_and_follows,
    keys_move_through_results,
    tab_key_reaches_everything,
    themes_switch,
    examples_have_tabs_colour_and_a_copy_button,
    values_are_filtered,
    fits_a_phone,
]

if __name__ == "__main__":
    with Tab() as browser:
        for path in (Path(argument).resolve(strict=True) for argument in sys.argv[1:]):
            for check in CHECKS:
                check(browser, path.as_uri())
                errors = browser.seen("Runtime.exceptionThrown") + browser.seen("Log.entryAdded")
                expect(errors, [], "errors in the console")
                print(f"ok  {path.name}: {check.__name__.replace('_', ' ')}")
            if "SCREENSHOTS" in os.environ:
                take_screenshots(browser, path, os.environ["SCREENSHOTS"])
