site_name: cledit
site_description: An exact solver for Cluster Editing, correlation clustering, multicut and clique partitioning
site_dir: build/site
use_directory_urls: false
strict: true
exclude_docs: requirements.txt

theme:
  name: material
  font: false
  features: [navigation.footer, navigation.sections, search.highlight, toc.integrate]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

hooks: [scripts/site_pages.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            docstring_section_style: list
            filters: ["!^_"]
            show_root_heading: true
            show_source: false

nav:
  - Home: index.md
  - Tutorials:
      - tutorials/deduplicate.md
      - tutorials/digits.md
      - tutorials/research.md
  - Using it:
      - input.md
      - output.md
      - records.md
      - questions.md
      - long-runs.md
      - Kernels: kernel.md
      - python.md
      - recipes.md
      - python-reference.md
      - C++ library: library.md
      - C++ reference: header.md
  - How it works:
      - algorithm.md
      - reductions.md
      - bounds.md
      - search.md
      - certificates.md
      - benchmarks.md
      - development.md
  - Changes: CHANGELOG.md
