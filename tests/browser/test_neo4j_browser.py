from playwright.sync_api import expect

from ontopart._util.colours import PALETTE
from support import shell
from support.data import public
from support.database import cypher
from support.ontologies import INSTRUMENTS, ORCHESTRA

DRAWN = """nodes => nodes.map(node => ({
    caption: [...node.querySelectorAll('text')].map(line => line.textContent.trim()).join(' '),
    colour: node.querySelector('.b-outline').getAttribute('fill'),
    radius: +node.querySelector('.b-outline').getAttribute('r'),
}))"""


def log_in(page, db, server):
    page.goto(db.browser)
    page.get_by_test_id("password").fill(server.password)
    page.get_by_test_id("connect").click()


def test_the_guide_starts_from_the_topics_and_a_double_click_goes_down(managed_db, server, page):
    topics = managed_db.run(public("anatomy/human.owl")).topics
    log_in(page, managed_db, server)
    page.locator("pre.runnable:visible").click()
    page.get_by_test_id("editor-Run").click()
    nodes = page.locator("svg.neod3viz g.node")
    expect(nodes).to_have_count(len(topics.top))

    def open_topic(topic):
        find = "(nodes, id) => nodes.findIndex(({__data__: n}) => n.labels.includes('Topic') && n.propertyMap.id == id)"
        nodes.nth(nodes.evaluate_all(find, topic.id)).dispatch_event("dblclick")

    open_topic(topics[0])
    subtopics = topics.subtopics(0)
    expect(nodes).to_have_count(shown := len(topics.top) + len(subtopics))
    open_topic(subtopics[-1])
    expect(nodes).to_have_count(shown + len(topics.clusters(subtopics[-1])))


def test_each_query_of_the_guide_draws_styled_nodes(managed_db, server, page):
    for path in (ORCHESTRA, INSTRUMENTS):
        managed_db.import_ontology(path)
        managed_db.partition(path.stem)
    managed_db.match("instruments", "orchestra")
    log_in(page, managed_db, server)

    drawn = []
    for slide in range(5):
        if slide:
            page.get_by_test_id("nextSlide").last.click()
        page.locator("pre.runnable:visible").click()
        page.get_by_test_id("editor-Run").click()
        expect(page.locator("svg.neod3viz")).to_have_count(slide + 1)
        nodes = page.locator("svg.neod3viz").first.locator("g.node")
        expect(nodes.first).to_be_visible()
        drawn.append(nodes.evaluate_all(DRAWN))

    overview, cluster, border, mappings, one_class = drawn
    assert {node["colour"] for nodes in drawn for node in nodes} <= set(PALETTE)
    assert len({node["colour"] for node in overview}) == len(overview) > 2
    assert [len({node["colour"] for node in nodes}) for nodes in (cluster, border)] == [1, 2]
    *others, attractor = sorted(cluster, key=lambda node: node["radius"])
    assert attractor["radius"] > others[-1]["radius"]
    query = "MATCH (k:Cluster {ontology: 'instruments', size: $size}), (c:Class {uri: k.attractor}) RETURN c.label"
    assert [attractor["caption"].strip()] in cypher(managed_db, query, size=len(cluster))
    assert len(mappings) == 10
    assert len({node["radius"] for node in one_class}) >= 3

    page.get_by_test_id("nextSlide").last.click()
    page.locator("pre.runnable:visible").click()
    page.get_by_test_id("editor-Run").click()
    expect(page.get_by_test_id("frame").first).to_contain_text('"orchestra"')


def test_the_files_for_other_servers_are_those_that_the_managed_one_serves(server, page, tmp_path):
    assert shell.ontopart("plugin", "browser", "-o", tmp_path).returncode == 0
    for name in ("ontopart.grass", "ontopart-guide.html"):
        served = page.request.get(f"http://127.0.0.1:{server.http_port}/browser/{name}")
        assert served.text() == (tmp_path / name).read_text("utf-8")
