// Saving verdicts as SSSOM, and loading such a file again.

function curieOf(iri) {
  const [namespace, prefix] = review.prefixes.filter(([start]) => iri.startsWith(start)).sort((a, b) => b[0].length - a[0].length)[0] ?? [];
  return prefix ? `${prefix}:${iri.slice(namespace.length)}` : iri;
}

/** Writes a label so that a spreadsheet shows it as text. */
function cellOf(label = "") {
  const text = label.replace(/\s+/g, " ").trim().replace(/^[=+@-]/, "'$&");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

function lineOf(key) {
  const [iris, ends, verdict] = [key.split(" "), endsOf(key), verdictOn(key)];
  const [subject, object] = iris.map((iri, end) => [curieOf(iri), cellOf(sides[end].labels[ends[end]])]);
  const searched = iris.map((iri, end) => (iri === review.noTerm ? review.sources[end] : ""));
  const modifier = verdict.startsWith("not ") && !iris.includes(review.noTerm) ? "Not" : "";
  return `${[...subject, `skos:${verdict.replace("not ", "")}Match`, ...object, "semapv:ManualMappingCuration", ...searched, modifier].join("\t")}\n`;
}

function saveVerdicts() {
  readStoredVerdicts();
  const file = new Blob([review.header, ...judgedKeys().map(lineOf)], { type: "text/tab-separated-values" });
  element("a", { href: URL.createObjectURL(file), download: "verdicts.sssom.tsv" }).click();
  setVerdicts(Object.keys(changes).map((key) => [key, verdictOn(key)]), true);
}

/** Returns the verdicts in a file that this page saved, and how many of its rows are none on these ontologies. */
function readVerdicts(text) {
  const lines = text.split(/\r?\n/).filter((line) => line.trim());
  const prefixes = Object.fromEntries([...text.matchAll(/^#\s+"?([\w.-]+)"?:\s+"?([^\s"]+)/gm)].map(([, prefix, namespace]) => [prefix, namespace]));
  const expand = (curie = "") => curie.replace(/^([\w.-]+):/, (whole, prefix) => prefixes[prefix] ?? whole);
  const [header = [], ...rows] = lines.filter((line) => !line.startsWith("#")).map((line) => line.split("\t"));
  const verdicts = rows.flatMap((cells) => {
    const row = Object.fromEntries(header.map((heading, column) => [heading, cells[column]?.trim()]));
    const iris = [expand(row.subject_id), expand(row.object_id)];
    const predicate = /^skos:(exact|broad|narrow)Match$/.exec(row.predicate_id)?.[1];
    const isKnown = iris.every((iri, end) => (iri === review.noTerm ? isSearched(row, end, expand) : review.numbers[end].has(iri)));
    // The matcher reads what this page never writes, such as a reviewer's agreement.
    if (!predicate || !isKnown || row.reviewer_agreement || !/^(not)?$/i.test(row.predicate_modifier ?? "")) return [];
    return [[iris.join(" "), row.predicate_modifier || iris.includes(review.noTerm) ? `not ${predicate}` : predicate]];
  });
  return { verdicts, unread: rows.length - verdicts.length };
}

function isSearched(row, end, expand) {
  const searched = row[end ? "object_source" : "subject_source"];
  return !searched || expand(searched) === review.sourceIris[end];
}
