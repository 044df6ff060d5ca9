"""A round of review in the report, through to the next match."""

import re
import subprocess
import sys

import pytest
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


@pytest.fixture
def review(page, tmp_path):
    ontopart.match(INSTRUMENTS, ORCHESTRA).report(path := tmp_path / "review.html")
    page.goto(path.as_uri())
    expect(page.locator("#review-pair h3")).to_have_count(2)
    return page


def press(page, keys):
    for key in keys:
        page.keyboard.press(key)


def expect_verdicts(page, text):
    expect(page.locator("#review-count")).to_contain_text(re.compile(f"^{text}"))


def test_verdicts_and_the_place_outlast_a_reload_and_a_saved_file_can_be_loaded(review, tmp_path):
    press(review, "arj")
    pair = review.locator("#review-pair h3").all_text_contents()
    review.reload()
    expect(review.locator("#review-pair h3")).to_have_text(pair)
    expect_verdicts(review, "2 verdicts, not saved")
    path = saved(review, tmp_path / "1.sssom.tsv")
    expect_verdicts(review, r"2 verdicts\.")
    review.evaluate("localStorage.clear()")
    review.reload()
    expect_verdicts(review, "0 verdicts")
    review.set_input_files("#review-load", path)
    expect_verdicts(review, r"2 verdicts\.")


def test_a_search_puts_that_classes_mapping_under_the_keys_and_the_counts_follow(review):
    place, total = review.locator("#review-scope").text_content(), len(ontopart.match(INSTRUMENTS, ORCHESTRA))  # fmt: skip
    review.fill("#search", "oboe")
    review.keyboard.press("Enter")
    expect(review.locator("#review-pair h3")).to_have_text(["oboe", "Oboe"])
    press(review, "r")
    expect(review.locator("#pairs")).to_contain_text(f"{total - 1} mappings")
    expect(review.locator("#mappings")).not_to_contain_text("Oboe")
    review.get_by_role("button", name="Back to the queue").click()
    expect(review.locator("#review-scope")).to_have_text(place)


def test_only_a_mapping_in_view_is_judged(review):
    review.keyboard.type("heart")
    expect(review.locator("#search")).to_have_value("heart")
    review.keyboard.press("Escape")
    review.get_by_role("button", name="Accept").dblclick()
    expect_verdicts(review, "1 verdict,")
    review.set_viewport_size({"width": 800, "height": 600})
    review.evaluate("scrollTo(0, document.body.scrollHeight)")
    press(review, "a")
    expect(review.locator("#review-pair")).to_be_in_viewport()
    press(review, "j" * 40 + "ar")
    expect(review.locator("#review-scope")).to_contain_text("That was the last")
    expect_verdicts(review, "1 verdict,")


def test_undo_goes_back_to_where_the_verdict_was_given(review):
    place = review.locator("#review-scope").text_content()
    press(review, "a")
    review.locator("#contents button").first.click()
    press(review, "u")
    expect(review.locator("#review-scope")).to_have_text(place)


def test_every_kind_of_verdict_reaches_the_next_match_and_can_be_withdrawn(review, tmp_path):
    broad, _ = review.locator("#review-pair h3").all_text_contents()
    press(review, "b")
    unmatched, _ = review.locator("#review-pair h3").all_text_contents()
    press(review, "x")
    review.select_option("#review-list", "unmapped")
    chosen = review.locator("#review-pair h3").text_content()
    review.fill("#review-search", "kettledrums")
    press(review, ["Enter", "Enter"])
    found = ontopart.match(INSTRUMENTS, ORCHESTRA, curated=saved(review, tmp_path / "v.sssom.tsv"))
    assert [each.source_label for each in found.broad] == [broad]
    assert unmatched in {each.label for each in found.unmatched}
    assert (chosen, "Kettledrums", "accepted") in {(each.source_label, each.target_label, each.band) for each in found}  # fmt: skip

    review.evaluate("localStorage.clear()")
    found.report(path := tmp_path / "again.html")
    review.goto(f"{path.as_uri()}#list=judged")
    expect_verdicts(review, "4 verdicts")
    press(review, "w")
    expect_verdicts(review, "3 verdicts, not saved")
