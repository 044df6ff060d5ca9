"""A round of review in the report, through to the next match."""

import subprocess
import sys

from playwright.sync_api import expect

import ontopart
from support.matching import OTHER, labelled
from support.ontologies import INSTRUMENTS, ORCHESTRA, family, turtle


def saved(page, path):
    with page.expect_download() as download:
        page.keyboard.press("s")
    download.value.save_as(path)
    return path


def test_verdicts_by_keyboard_bind_the_next_match_and_add_up(opened, tmp_path):
    found = ontopart.match(INSTRUMENTS, ORCHESTRA)
    first, second, third, *_ = sorted(found, key=lambda mapping: mapping.confidence)
    page = opened(INSTRUMENTS, ORCHESTRA)
    expect(page.locator("#review-pair h3")).to_have_text([first.source_label, first.target_label])
    for key in "auraj":
        page.keyboard.press(key)
    page.locator("#search").press_sequentially("ra")
    page.locator("h1").click()
    expect(page.locator("#review-count")).to_contain_text("2 verdicts, not saved")
    path = saved(page, tmp_path / "1.sssom.tsv")
    validate = [sys.executable, "-c", "from sssom.cli import main; main()", "validate", path]
    assert subprocess.run(validate, capture_output=True, check=False).returncode == 0

    page = opened(INSTRUMENTS, ORCHESTRA, "--curated", path)
    expect(page.locator("#review-pair h3")).to_have_text([third.source_label, third.target_label])
    page.keyboard.press("r")
    again = ontopart.match(INSTRUMENTS, ORCHESTRA, curated=saved(page, tmp_path / "2.sssom.tsv"))
    bands = {mapping[:4]: mapping.band for mapping in again}
    assert [bands.get(own[:4]) for own in (first, second, third)] == [None, "accepted", None]


def test_topics_show_their_counterparts_and_narrow_the_review(opened, write):
    markup = "<img src=x onerror=alert(1)>"
    birds = labelled(Bird="bird", a="sea gull", b="wren", c="crow") + family("Bird", "abcd")
    source = birds + family("Rock", "efghi") + f':a rdfs:comment "{markup}" .'
    target = turtle(birds.replace("gull", "gulls")).replace("http://example.org/", OTHER)
    page = opened(write("s.ttl", turtle(source)), write("t.ttl", target))
    rows = page.locator("#pairs tbody tr")
    expect(rows).to_have_text(["Rock6 0.0%0none", "bird5 100.0%1bird\xa05"])
    expect(page.locator("#review-pair")).to_contain_text(f"ParentsbirdDefinition{markup}")
    rows.get_by_role("button", name="Rock").click()
    expect(page.locator("#review-scope")).to_have_text("Nothing to check in Rock.")
