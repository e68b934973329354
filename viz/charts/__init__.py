"""Bar charts and line charts as SVG, from plain numbers."""
