site_name: osmodel
site_description: Earthquake analysis and base isolation on OpenSees, with an independent second opinion.
# The built site opens from a folder, and fetches nothing.
use_directory_urls: false
theme:
  name: material
  font: false
  palette: { primary: blue grey }
  features: [content.code.copy, navigation.footer, navigation.sections, navigation.tabs]
extra_css: [manual.css]

hooks: [docs/reference/generate.py]
exclude_docs: |
  *.py
  __pycache__/
not_in_nav: /repository/
watch: [osmodel]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 2 }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: null
            filters: ["!^_", "!^model_"]
            inherited_members: true
            line_length: 90
            members_order: source
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Start:
      - Overview: index.md
      - tutorial.md
      - inicio.md
  - Analysis:
      - model-file.md
      - results.md
      - cross-check.md
      - plots.md
      - spectrum-analysis.md
      - equivalent-static.md
      - envelopes.md
      - vertical.md
      - nonlinear-members.md
      - OpenSees scripts: opensees.md
  - Ground motion:
      - records.md
      - response-spectra.md
      - design-spectra.md
  - Design:
      - design.md
      - design-bearings.md
      - design-bridges.md
  - Studies:
      - studies.md
      - fragility.md
      - running-studies.md
  - Textbooks:
      - methods.md
      - verification.md
      - dynamics.md
      - fixed-base.md
      - elastomeric.md
      - elastomeric-methods.md
      - elastomeric-torsion.md
      - pendulum-methods.md
  - Reference:
      - reference/model-file.md
      - reference/study-file.md
      - reference/commands.md
      - limits.md
      - reference/python.md
  - How it works:
      - theory.md
      - speed.md
      - architecture.md
      - writing.md
