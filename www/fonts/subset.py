"""Cuts the page's fonts down to the characters it uses. The results are committed.

    pip install fonttools brotli
    npm install --prefix DIR @fontsource/{stix-two-text,stix-two-math,source-sans-3,jetbrains-mono}
    python3 www/fonts/subset.py DIR
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

LATIN = "".join(map(chr, range(0x20, 0x7F))) + "\xa0§¬±²³·¹×÷–—‘’“”…•−"
# Only a program's text has many of these, and they are a third of a font's size.
ACCENTED = "".join(map(chr, range(0xA0, 0x100)))
GREEK = "αβγδεθλμπρστφψω"
SYMBOLS = GREEK + "ΓΔΣΠΦ′″∧∨¬∃∀≤≥≠≡≈⌈⌉⌊⌋⊔⊓⊑⊆⊂⊇∪∩∈∉∅∞⊤⊥⊢⊨∣∤⋅∘∑⊕∇▽→←↑↓↔↦⇝⇒⇔⟨⟩✓ℤℕ∖⋯⋮⎧⎨⎩"

FONTS = {
    "serif": ("stix-two-text", "latin-400-normal", LATIN),
    "serif-italic": ("stix-two-text", "latin-400-italic", LATIN),
    "serif-bold": ("stix-two-text", "latin-600-normal", LATIN),
    "greek-italic": ("stix-two-text", "greek-400-italic", GREEK),
    "symbols": ("stix-two-math", "latin-400-normal", SYMBOLS),
    "sans": ("source-sans-3", "latin-400-normal", LATIN),
    "sans-bold": ("source-sans-3", "latin-600-normal", LATIN),
    "mono": ("jetbrains-mono", "latin-400-normal", LATIN + ACCENTED),
}


def add_subscripts(font):
    """Draws ₀ to ₉, and the like, as small lowered copies: the maths font has none."""
    from fontTools.pens.transformPen import TransformPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    glyphs, names = font.getGlyphSet(), font.getBestCmap()
    for scripts, plain, rise in [("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙₚ", "0123456789+−ijknp", -170), ("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "0123456789n", 370)]:
        for script, letter in zip(scripts, plain):
            source, name, pen = glyphs[names[ord(letter)]], f"script{ord(script):X}", TTGlyphPen(None)
            source.draw(TransformPen(pen, (0.72, 0, 0, 0.72, 0, rise)))
            font["glyf"][name] = pen.glyph()
            font["hmtx"][name] = (round(source.width * 0.72), round(source.lsb * 0.72))
            for table in font["cmap"].tables:
                table.cmap[ord(script)] = name


for name, (package, face, text) in FONTS.items():
    font = TTFont(Path(sys.argv[1], "node_modules/@fontsource", package, "files", f"{package}-{face}.woff2"))
    missing = [c for c in text if ord(c) not in font.getBestCmap()]
    if missing:
        print(name, "lacks", *missing)
    options = subset.Options(layout_features=["kern", "tnum"], hinting=False)
    options.drop_tables += ["MATH"]
    cutter = subset.Subsetter(options)
    cutter.populate(text=text + ("0123456789+−ijknp" if name == "symbols" else ""))
    cutter.subset(font)
    if name == "symbols":
        add_subscripts(font)
    # The licence asks that a changed font not carry a reserved name.
    for record in font["name"].names:
        if record.nameID in (1, 3, 4, 6):
            record.string = f"Highwater-{name}"
    font.flavor = "woff2"
    font.save(Path(__file__).with_name(f"{name}.woff2"))
