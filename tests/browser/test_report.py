from collections import Counter

import pytest
from playwright.sync_api import expect

import ontopart
from support.data import public
from support.ontologies import ENSEMBLES, INSTRUMENTS, ORCHESTRA, family, turtle

AREAS = "tiles => tiles.map(tile => parseFloat(tile.style.width) * parseFloat(tile.style.height))"
MARKUP = "</script><img src=x onerror=alert(1)><b>bold</b> &amp; $title <!--"


def tile(page, name):
    return page.locator(".tile:not(.inner)").filter(has=page.get_by_text(name, exact=True))


def test_a_search_leads_to_the_cluster_with_its_classes_attractor_and_neighbours(opened):
    page, parts = opened(INSTRUMENTS), ontopart.partition(INSTRUMENTS)
    cluster = parts.cluster_of("https://example.org/instruments#Oboe")
    expect(page.locator("#scores")).to_contain_text(f"modularity{parts.modularity:.3f}")
    page.locator("#search").press_sequentially("OBOE")
    page.keyboard.press("Enter")
    expect(page.locator("#attractor")).to_have_text("woodwind instrument")
    expect(page.locator("#members .found")).to_have_text("oboe")
    shown = page.locator("#members td:first-child").all_text_contents()
    assert sorted(shown) == sorted(m.label for m in parts if m.cluster == cluster.id)

    neighbour = page.locator("#neighbours button").first
    name = neighbour.text_content()
    neighbour.click()
    expect(page.locator("#cluster h2")).to_have_text(name)
    expect(page.locator("#neighbours")).to_contain_text(cluster.label)


def test_a_topic_of_one_cluster_opens_that_cluster(opened):
    page = opened(INSTRUMENTS)
    topics = ontopart.topics(INSTRUMENTS)
    of_one_cluster = [topic for topic in topics if len(topics.clusters(topic)) == 1]
    assert of_one_cluster
    for topic in of_one_cluster:
        tile(page, topic.label).click()
        expect(page.locator("#members tbody tr")).to_have_count(topic.size)
        page.locator("#trail button").first.click()


def test_the_map_goes_down_topic_by_topic_and_the_breadcrumb_back_up(opened):
    path = public("large/hp.obo.gz")
    page, topics = opened(path), ontopart.topics(path)
    expect(page.locator("#contents td:first-child")).to_have_text([t.label for t in topics.top])
    tiles = page.locator("#map > div").evaluate_all(AREAS)
    assert [area / sum(tiles) for area in tiles] == pytest.approx(
        [t.size / 19034 for t in topics.top], rel=1e-3
    )

    way = topics.path("HP:0007359")
    for topic in way:
        tile(page, topic.label).click(position={"x": 9, "y": 9})
        expect(page.locator("#topic h2")).to_have_text(topic.label)
    expect(page.locator("#trail button")).to_have_text(["hp", *(topic.label for topic in way)])
    expect(page.locator(".tile")).to_have_count(len(topics.clusters(way[-1])))
    page.locator("#trail button").nth(1).click()
    expect(page.locator("#topic h2")).to_have_text("Abnormality of the nervous system")

    page.fill("#search", "HP:0007359")
    expect(page.locator("#hits li").first).to_contain_text(" › ".join(t.label for t in way))  # noqa: RUF001
    page.keyboard.press("Enter")
    expect(page.locator("#members .found")).to_have_text("Focal-onset seizure")


def test_the_strongest_tie_between_topics_comes_first(opened):
    path = public("anatomy/human.owl")
    page, parts = opened(path), ontopart.partition(path)
    top_of = {id_: t.label for t in parts.topics.top for id_ in parts.topics.members(t)}
    pairs = (frozenset(map(top_of.get, edge)) for edge in parts.to_networkx().to_undirected().edges)
    weights = Counter(pair for pair in pairs if len(pair) == 2)
    *names, shown = page.locator("#ties tbody tr").first.locator("td").all_text_contents()
    assert weights[frozenset(names)] == int(shown) == max(weights.values())


def test_a_page_for_too_many_classes_ends_at_the_clusters_and_says_so(page, tmp_path, monkeypatch):
    monkeypatch.setattr("ontopart.partitions.display.MOST_DESCRIBED", 70)
    ontopart.partition(INSTRUMENTS).report(path := tmp_path / "r.html")
    assert 'clusterOf":' not in path.read_text("utf-8")
    page.goto(path.as_uri())
    expect(page.locator("#hint")).to_contain_text("too large to list its classes")
    page.fill("#search", "woodwind")
    page.keyboard.press("Enter")
    expect(page.locator("#cluster")).to_contain_text("12 classes")


def test_two_sources_show_counterparts_and_the_evidence(opened):
    page, found = opened(INSTRUMENTS, ORCHESTRA), ontopart.match(INSTRUMENTS, ORCHESTRA)
    expect(page.locator("#pairs")).to_contain_text(f"{len(found)} mappings")
    (oboe,) = (mapping for mapping in found if mapping.source_label == "oboe")
    page.fill("#search", "oboe")
    page.locator("#hits li", has_text="instruments").locator("button").first.click()
    row = page.locator(
        "#cluster tr", has=page.get_by_role("button", name=oboe.target_label, exact=True)
    )
    expect(row).to_contain_text(", ".join(oboe.evidence))
    row.get_by_role("button").click()
    expect(page.locator("#tabs [aria-pressed=true]")).to_have_text("orchestra")
    expect(page.locator("#members .found")).to_have_text(oboe.target_label)


def test_markup_in_labels_and_names_stays_text(opened, write):
    labels = "".join(f':{name} rdfs:label "{MARKUP}{name}" . ' for name in "ABa")
    body = family("A", "abcde") + family("B", "fghij") + family("a", "f") + labels
    page = opened(write("&lt;i&gt;.ttl", turtle(body)))
    expect(page.locator("h1")).to_have_text("&lt;i&gt;")
    page.fill("#search", "<b>")
    page.get_by_role("button", name=f"{MARKUP}A", exact=True).first.click()
    expect(page.locator("#attractor")).to_have_text(f"{MARKUP}A")
    expect(page.locator("#neighbours")).to_contain_text(f"{MARKUP}B")
    expect(page.locator("#trail")).to_contain_text(MARKUP)
    expect(page.locator(".tile")).to_have_text(f"{MARKUP}A")
    expect(page.locator("img")).to_have_count(0)


def test_a_single_class_makes_a_page(opened, write):
    page = opened(write("one.ttl", turtle(":Alone a owl:Class .")))
    tile(page, "Alone").click()
    expect(page.locator("#attractor")).to_have_text("Alone")


def test_items_size_the_map_and_a_subset_colours_it(opened, write):
    annotations = write(
        "a.csv",
        "item,term\n" + "".join(f"{n},{'oboe' if n < 10 else 'viola'}\n" for n in range(40)),
    )
    page = opened(
        INSTRUMENTS,
        "--annotations",
        annotations,
        "--subset",
        write("s.txt", "\n".join(map(str, range(10)))),
    )
    areas = page.locator("#map > div").evaluate_all(AREAS)
    assert [area / sum(areas) for area in areas] == pytest.approx([0.75, 0.25], rel=1e-3)
    colour = "tile => getComputedStyle(tile).backgroundColor.match(/\\d+/g).map(Number)"
    (red, green, _), (grey, same, _) = (
        tile(page, f"{name} instrument").evaluate(colour) for name in ("wind", "string")
    )
    assert red - green > 50 > abs(grey - same)
    expect(page.locator("#contents tbody tr").first).to_contain_text("wind instrument")


def test_the_themes_of_a_list_are_drawn(opened):
    page = opened(INSTRUMENTS, "--terms", ENSEMBLES.with_name("quintets.tsv"))
    expect(page.locator("#contents td:first-child")).to_have_text(
        ["woodwind instrument", "bowed string instrument"]
    )
    tile(page, "bowed string instrument").click(position={"x": 9, "y": 9})
    expect(page.locator(".tile")).to_have_text(["violin", "viola", "cello"])
