"""The annotation properties that OBO's tags stand for."""

from ontopart.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS

# A tag, or a word for a part of a clause; its property; and that property's label, if it has one.
_TABLE = [
    ("name", RDFS + "label", None),
    ("comment", RDFS + "comment", None),
    ("remark", RDFS + "comment", None),
    ("is_obsolete", OWL + "deprecated", None),
    ("def", OBO + "IAO_0000115", "definition"),
    ("replaced_by", OBO + "IAO_0100001", "term replaced by"),
    ("obsolescence", OBO + "IAO_0000231", None),
    ("expand_expression_to", OBO + "IAO_0000424", "expand expression to"),
    ("expand_assertion_to", OBO + "IAO_0000425", "expand assertion to"),
    ("is_anti_symmetric", OBO + "IAO_0000427", "antisymmetric property"),
    ("id", OBO_IN_OWL + "id", "id"),
    ("shorthand", OBO_IN_OWL + "shorthand", "shorthand"),
    ("consider", OBO_IN_OWL + "consider", "consider"),
    ("created_by", OBO_IN_OWL + "created_by", "created by"),
    ("creation_date", OBO_IN_OWL + "creation_date", "creation date"),
    ("format-version", OBO_IN_OWL + "hasOBOFormatVersion", "has_obo_format_version"),
    ("xref", OBO_IN_OWL + "hasDbXref", "database_cross_reference"),
    ("alt_id", OBO_IN_OWL + "hasAlternativeId", "has_alternative_id"),
    ("subset", OBO_IN_OWL + "inSubset", "in_subset"),
    ("namespace", OBO_IN_OWL + "hasOBONamespace", "has_obo_namespace"),
    ("scope", OBO_IN_OWL + "hasScope", "has_scope"),
    ("type", OBO_IN_OWL + "hasSynonymType", "has_synonym_type"),
    ("subsetdef", OBO_IN_OWL + "SubsetProperty", "subset_property"),
    ("synonymtypedef", OBO_IN_OWL + "SynonymTypeProperty", "synonym_type_property"),
    ("namespace-id-rule", OBO_IN_OWL + "NamespaceIdRule", "namespace-id-rule"),
    *(
        (tag, OBO_IN_OWL + tag, tag)
        for tag in (
            "logical-definition-view-relation",
            "treat-xrefs-as-equivalent",
            "treat-xrefs-as-has-subclass",
            "treat-xrefs-as-is_a",
            "treat-xrefs-as-relationship",
            "treat-xrefs-as-genus-differentia",
            "treat-xrefs-as-reverse-genus-differentia",
        )
    ),
    *(
        (scope.upper(), f"{OBO_IN_OWL}has{scope.title()}Synonym", f"has_{scope}_synonym")
        for scope in ("exact", "broad", "narrow", "related")
    ),
]
PROPERTIES = {tag: iri for tag, iri, _ in _TABLE}
PROPERTY_LABELS = {iri: label for _, iri, label in _TABLE}
SCOPES = ("EXACT", "BROAD", "NARROW", "RELATED")
CHARACTERISTICS = {
    f"is_{name}": name.title().replace("_", "")
    for name in (
        "transitive",
        "symmetric",
        "asymmetric",
        "reflexive",
        "functional",
        "inverse_functional",
    )
}
BOOLEAN_TAGS = frozenset(
    (
        *CHARACTERISTICS,
        "is_obsolete",
        "is_anonymous",
        "builtin",
        "is_cyclic",
        "is_anti_symmetric",
        "is_metadata_tag",
        "is_class_level",
    )
)
ID_TAGS = ("subset", "replaced_by", "consider")
# These shape an axiom, and are no annotations of it.
LOGICAL_QUALIFIERS = frozenset(
    "cardinality minCardinality maxCardinality all_only all_some gci_relation gci_filler".split()
)
