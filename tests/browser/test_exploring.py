"""Classes, ties, searches and addresses in the report, and the page of changes."""

import pytest
from playwright.sync_api import expect

import ontopart
from support.data import CASES, HPO, ROOT, stop
from support.ontologies import INSTRUMENTS, ORCHESTRA

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"


@pytest.fixture(scope="module")
def hp_report(tmp_path_factory):
    ontopart.partition(HPO).report(path := tmp_path_factory.mktemp("hp") / "hp.html")
    return path.as_uri()


@pytest.fixture
def hp(page, hp_report):
    page.goto(hp_report)
    return page


def find(page, text):
    page.fill("#search", text)
    page.keyboard.press("Enter")


def serious_faults(page):
    if not AXE.exists():
        stop("axe-core is missing: run `npm install`")
    page.evaluate(AXE.read_text("utf-8"))
    found = page.evaluate("axe.run()")["violations"]
    return {each["id"]: each["nodes"][0]["html"] for each in found if each["impact"] in ("serious", "critical")}  # fmt: skip


def test_a_class_has_a_view_and_an_address(hp):
    find(hp, "Seizure")
    expect(hp.locator("#class")).to_contain_text("A seizure is an intermittent abnormality")
    expect(hp.locator("#class")).to_contain_text("Epileptic seizure")
    hp.locator("#class").get_by_role("button", name="Focal-onset seizure", exact=True).click()
    hp.reload()
    expect(hp.locator("#class h2")).to_have_text("Focal-onset seizure")
    hp.go_back()
    expect(hp.locator("#class h2")).to_have_text("Seizure")


def test_a_search_takes_synonyms_any_order_and_any_id(hp):
    wanted = {"epileptic seizure": "Seizure", "murmur heart": "Heart murmur", "café au lait": "Cafe-au-lait spot", "0001250": "Seizure", "HP:0001275": "Seizure"}  # fmt: skip
    for text, label in wanted.items():
        hp.fill("#search", text)
        expect(hp.locator("#hits").get_by_role("button", name=label, exact=True)).to_be_visible()
    hp.fill("#search", "seizure")
    hp.locator("#hits").get_by_text("Show more").click()
    expect(hp.locator("#hits li")).to_have_count(60)


def test_a_topic_leads_to_its_head_and_a_tie_to_its_links(hp):
    hp.locator("#contents").get_by_role("button", name="Abnormality of the eye").click()
    tie = hp.locator("#outer-ties button.number").first
    edges = int(tie.text_content())
    tie.click()
    hp.reload()
    expect(hp.locator("#links tbody tr")).to_have_count(edges)
    hp.locator("#head button").click()
    expect(hp.locator("#class h2")).to_have_text("Abnormality of the eye")


def test_a_few_keys_reach_everything(hp):
    expect(hp.locator("#search")).to_be_enabled()
    for _ in range(3):
        hp.keyboard.press("Tab")
    expect(hp.locator("#contents button").first).to_be_focused()
    hp.keyboard.type("/murmur")
    hp.keyboard.press("ArrowDown")
    expect(hp.locator("#hits button").first).to_be_focused()
    hp.keyboard.press("Escape")
    expect(hp.locator("#hits")).to_be_hidden()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 480)])
def test_every_view_is_accessible_and_fits(page, tmp_path, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    ontopart.match(INSTRUMENTS, ORCHESTRA).report(review := tmp_path / "review.html")
    ontopart.partition(INSTRUMENTS).report(report := tmp_path / "report.html")
    ontopart.diff(CASES / "edited-old.obo", CASES / "edited-new.obo").save(diff := tmp_path / "diff.html")  # fmt: skip

    def check():
        assert serious_faults(page) == {}
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        red = page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
        assert (int(red) < 100) == (scheme == "dark")

    for path in (review, report):
        page.goto(path.as_uri())
        expect(page.locator("#search")).to_be_enabled()
        check()
        find(page, "oboe")
        check()
    expect(page.locator("#class h2")).to_be_in_viewport()
    page.goto(diff.as_uri())
    check()


def test_the_changes_can_be_filtered(page, tmp_path):
    ontopart.diff(CASES / "edited-old.obo", CASES / "edited-new.obo").save(path := tmp_path / "d.html")  # fmt: skip
    page.goto(path.as_uri())
    page.fill("#filter", "parents EX:3")
    page.reload()
    expect(page.locator("tbody tr:visible")).to_have_text(["renamed transposition [EX:3]gained inversion [EX:1]"])  # fmt: skip


def test_a_topic_ranks_by_what_it_lost_too(page, tmp_path):
    old = ontopart.partition(INSTRUMENTS)
    old.save(table := tmp_path / "old.tsv")
    oboe, viola = (old.cluster_of(name).id for name in ("oboe", "viola"))
    (edited := tmp_path / "new.tsv").write_text(table.read_text().replace(f"\toboe\t{oboe}\t", f"\toboe\t{viola}\t"))  # fmt: skip
    ontopart.diff(table, edited).save(path := tmp_path / "d.html")
    page.goto(path.as_uri())
    expect(page.locator("header")).to_contain_text("--ontology FILE groups")
    ontopart.diff(table, edited, ontology=INSTRUMENTS).save(path)
    page.reload()
    expect(page.locator("section", has=page.locator(".left")).locator("h2")).to_contain_text("wind")
