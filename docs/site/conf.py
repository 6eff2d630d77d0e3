"""The site's settings. From the top folder: `sphinx-build -c docs/site . .site/html`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = html_title = "text-algebra"
extensions = ["myst_nb", "site_links", "site_navigation", "site_rendering"]

root_doc = "README"
include_patterns = ["README.md", "docs/**", "spec/**"]
exclude_patterns = [".*", "**/.ipynb_checkpoints"]

# The pages are GitHub's Markdown, and read the same there.
myst_all_links_external = True  # site_links resolves them
myst_heading_anchors = 6
myst_enable_extensions = ["dollarmath", "strikethrough"]
myst_dmath_allow_digits = myst_dmath_allow_space = False
myst_fence_as_directive = ["math", "mermaid"]
smartquotes = False
suppress_warnings = ["myst.strikethrough", "misc.highlighting_failure"]

nb_execution_mode = "force"
nb_execution_raise_on_error = True
nb_execution_timeout = 600  # The first run compiles the kernels.
nb_merge_streams = True

html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = html_use_index = False
