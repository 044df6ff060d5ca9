site_name: ontopart
strict: true
validation:
  omitted_files: warn
  anchors: warn
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
markdown_extensions:
  - tables
  - toc: { permalink: true }
  - pymdownx.superfences:
      custom_fences:
        - name: mermaid
          class: mermaid
          format: !!python/name:pymdownx.superfences.fence_code_format
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [algorithms, connector]
          options:
            inherited_members: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            filters: ["!^_"]
nav:
  - index.md
  - tutorial.md
  - How to:
      - how-to/understand.md
      - how-to/split.md
      - how-to/terms.md
      - how-to/annotations.md
      - how-to/align.md
      - how-to/follow-a-release.md
      - how-to/adopt-n10s.md
      - how-to/category-tree.md
  - Help: [which-tool.md, troubleshooting.md, glossary.md]
  - Interfaces: [shell.md, python.md, api.md, cypher.md, seeing.md]
  - Jobs: [topics.md, items.md, modules.md, releases.md, matching.md, evaluating.md]
  - Data: [formats.md, class-graph.md, stored-model.md]
  - Running: [adopting.md, servers.md, operations.md, spark.md]
  - Background: [methods.md, papers.md, performance.md, architecture.md]
