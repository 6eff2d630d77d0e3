"""Formulas become MathML and diagrams SVG as the site is built, so reading needs no network."""

import re
from base64 import b64encode

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.writers.html5 import HTML5Translator

CASES = re.compile(r"<mo [^>]*>&#x0007B;</mo><mtable>")
# The converter takes ⟹, ⪯ and the colon for variables, which get no space around them.
RELATIONS = re.compile(r"<mi>(&#x027F9;|&#x02AAF;|:)</mi>")


def mathml(latex: str, display: str) -> str:
    # A brace stretches only where a math font is installed, so site.css draws that of cases.
    converted = CASES.sub('<mtable class="cases">', convert(latex, display=display))
    return RELATIONS.sub(r'<mo lspace="0.28em" rspace="0.28em">\1</mo>', converted)


def formula(writer: HTML5Translator, node: nodes.Element) -> None:
    if isinstance(node, nodes.math_block):
        writer.body.append(f'<div class="formula">{mathml(node.astext(), "block")}</div>')
    else:
        writer.body.append(mathml(node.astext(), "inline"))
    raise nodes.SkipNode


class Mermaid(SphinxDirective):
    has_content = True

    def run(self) -> list[nodes.Node]:
        import mermaidx

        svg = b64encode(mermaidx.render("\n".join(self.content)).svg().encode()).decode()
        image = f'<p><img class="diagram" alt="Diagram" src="data:image/svg+xml;base64,{svg}"></p>'
        return [nodes.raw("", image, format="html")]


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (formula, None), (formula, None))
    app.add_directive("mermaid", Mermaid)
