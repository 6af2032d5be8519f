# The manual as a site. "make docs" builds it; scripts/site/hooks.py says what it adds and checks.
site_name: frechet
site_description: Continuous Fréchet distance and similarity search for PostGIS
site_dir: build/site
strict: true
hooks: [scripts/site/hooks.py]

theme:
  name: material
  font: false  # The theme's fonts would come from another host.
  features: [navigation.sections, search.highlight]
  palette: {primary: blue grey, accent: blue}

extra_css: [site.css]

markdown_extensions:
  - codehilite: {guess_lang: false, css_class: highlight}
  - toc: {permalink: true}

nav:
  - Home: README.md
  - Getting started:
      - Overview: overview.md
      - install.md
      - loading.md
      - concepts.md
  - Guides:
      - recipes.md
      - trips.md
      - segments.md
      - transit.md
      - map_matching.md
      - streets.md
      - network.md
      - indexes.md
      - clients.md
      - geography.md
      - certificates.md
  - Reference:
      - All functions: reference.md
      - reference/whole_curves.md
      - reference/closed_curves.md
      - reference/passes.md
      - reference/positions.md
      - reference/locating.md
      - reference/recordings.md
      - reference/shared_paths.md
      - reference/clusters.md
      - reference/averaging_and_simplifying.md
      - reference/map_matching.md
      - reference/network.md
      - reference/explaining.md
      - reference/operators.md
  - In production:
      - operations.md
      - scaling.md
      - performance.md
  - Internals:
      - internals/development.md
      - internals/free_space.md
      - internals/algorithm.md
      - internals/geography.md
      - internals/index_keys.md
      - internals/planner.md
      - internals/certificate_format.md
      - internals/benchmark.md
      - internals/sizing.md
  - Project:
      - changelog.md
      - contributing.md
      - License: license.md
