"""Builds the manual as a site that needs no network: sphinx-build -W docs build/site"""

from docutils import nodes
from latex2mathml.converter import convert

from tertiary import __version__

project = html_title = "tertiary"
release = __version__
html_theme = "furo"
html_show_copyright = html_show_sourcelink = False
html_show_search_summary = False  # it fetches the pages, which a browser forbids for local files
html_math_renderer = "mathml"
html_static_path = html_css_files = ["formulas.css"]

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
suppress_warnings = ["misc.highlighting_failure"]

# The docstrings are in NumPy's style, with `code` as in Markdown.
default_role = "code"
autodoc_default_options = {"members": True, "imported-members": True}
autodoc_typehints = "none"
add_module_names = False
napoleon_use_ivar = True
napoleon_use_param = False
napoleon_attr_annotations = False


def _write_formula(translator, node):
    """As MathML, which browsers typeset themselves."""
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (_write_formula, None), (_write_formula, None))
