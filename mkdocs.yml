# The manual as a site: scripts/docs builds it. Viewing it fetches nothing from another host.
site_name: flintquiver
site_description: Exact BPS indices of quiver moduli spaces
strict: true
# So that the links also work in a folder on disk.
use_directory_urls: false

nav:
  - Home: index.md
  - Tutorial:
      - tutorial.md
      - The paper's examples: paper-examples.md
  - Guides:
      - Reading and writing: formats.md
      - Using the command line: commands.md
      - Taking a generic superpotential: single-centered.md
      - known-values.md
      - walls.md
      - Finding the bound states: trees.md
      - mutations.md
      - families.md
      - counting.md
      - moduli.md
      - Counting sheaves on surfaces: sheaves.md
      - Starting from a brane tiling: tilings.md
      - centers.md
      - Running many problems: batch.md
      - Reusing results: cache.md
      - Coming from CoulombHiggs: coulombhiggs.md
  - Mathematics:
      - conventions.md
      - glossary.md
      - Algorithms: algorithms.md
      - The compiled kernel: kernel.md
      - The proof: proof.md
      - equations.md
      - misprints.md
      - bibliography.md
  - Reference:
      - Overview: api.md
      - Python:
          - reference-indices.md
          - reference-quivers.md
          - reference-results.md
          - reference-walls.md
          - reference-centers.md
          - reference-steps.md
          - reference-geometry.md
          - reference-running.md
          - reference-errors.md
      - reference-commands.md
      - performance.md
      - architecture.md
      - contributing.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.tabs, navigation.sections, navigation.footer, toc.follow]
  icon:
    logo: material/graph-outline
  palette:
    primary: blue grey
    accent: deep orange
extra_css: [site.css]
extra:
  generator: false

markdown_extensions:
  - tables
  - toc:
      permalink: true
      # The anchors that GitHub makes.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex:
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]

hooks: [scripts/manual/hooks.py]
watch: [flintquiver, README.md, CONTRIBUTING.md]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [scripts/manual/docstrings.py]
            docstring_options:
              returns_multiple_items: false
              returns_named_value: false
              warn_missing_types: false
            docstring_section_style: list
            filters: ["!^_", "^__call__$"]
            heading_level: 2
            line_length: 88
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: true
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
