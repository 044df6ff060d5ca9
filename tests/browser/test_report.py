import pytest
from playwright.sync_api import expect

import ontopart
from support import shell
from support.data import public
from support.ontologies import INSTRUMENTS, ORCHESTRA, family, turtle

MARKUP = "</script><img src=x onerror=alert(1)><b>bold</b> &amp; $title <!--"


@pytest.fixture
def opened(page, tmp_path):
    """Writes a report with the command and opens it. The page must stay quiet and offline."""
    path, trouble = tmp_path / "the report.html", []
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url != path.as_uri() and trouble.append(request.url))

    def open_report(*sources):
        result = shell.ontopart("report", *sources, "-o", path)
        assert result.returncode == 0, result.stderr
        page.goto(path.as_uri())
        expect(page.locator("#names span").first).to_be_visible()
        return page

    yield open_report
    assert trouble == []


def click_tile(page, name):
    box = name.bounding_box()
    page.mouse.click(box["x"] + 8, box["y"] + 6)


def test_a_search_leads_to_the_cluster_with_its_classes_attractor_and_neighbours(opened):
    page, parts = opened(INSTRUMENTS), ontopart.partition(INSTRUMENTS)
    cluster = parts.cluster_of("https://example.org/instruments#Oboe")
    expect(page.locator("#scores")).to_contain_text(f"modularity{parts.modularity:.3f}")
    page.locator("#search").press_sequentially("OBOE")
    page.keyboard.press("Enter")
    expect(page.locator("#attractor")).to_have_text(cluster.label)
    expect(page.locator("#members .found")).to_have_text("oboe")
    shown = page.locator("#members td:first-child").all_text_contents()
    assert sorted(shown) == sorted(m.label for m in parts if m.cluster == cluster.id)

    neighbour = page.locator("#neighbours button").first
    name = neighbour.text_content()
    neighbour.click()
    expect(page.locator("#cluster h2")).to_have_text(name)
    expect(page.locator("#neighbours")).to_contain_text(cluster.label)


def test_every_tile_opens_its_cluster(opened):
    page = opened(INSTRUMENTS)
    for cluster in ontopart.partition(INSTRUMENTS).clusters[::-1]:
        click_tile(page, page.locator("#names").get_by_text(cluster.label, exact=True))
        expect(page.locator("#cluster h2")).to_have_text(cluster.label)


def test_the_map_of_a_large_ontology_opens_region_by_region(opened):
    page = opened(public("large/go.obo.gz"))
    click_tile(page, page.locator("#names .region").first)
    expect(page.locator("#trail button")).to_have_count(2)
    click_tile(page, page.locator("#names .frame").first)
    expect(page.locator("#trail button")).to_have_count(3)
    name = page.locator("#names span").nth(1)
    click_tile(page, name)
    expect(page.locator("#cluster h2")).to_have_text(name.text_content())
    page.locator("#trail button").first.click()
    expect(page.locator("#names .region").first).to_be_visible()


def test_two_sources_show_paired_clusters_and_the_evidence(opened):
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
    expect(page.locator("#around")).to_contain_text("</script><img")
    page.locator("#map").hover(position={"x": 50, "y": 100})
    expect(page.locator("#map .hovertext")).to_contain_text("<b>bold</b>")
    expect(page.locator("img")).to_have_count(0)


def test_a_single_class_makes_a_page(opened, write):
    page = opened(write("one.ttl", turtle(":Alone a owl:Class .")))
    expect(page.locator("#attractor")).to_have_text("Alone")
