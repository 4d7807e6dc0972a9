"""Text, LaTeX, MathML, SVG and HTML for terms, theorems and models."""
