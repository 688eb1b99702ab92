/** Turns a picture on the page into an SVG file that looks the same anywhere. */

// prettier-ignore
const PROPERTIES = [
  "fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray",
  "stroke-dashoffset", "stroke-linecap", "stroke-linejoin", "stop-color", "stop-opacity", "opacity",
  "color", "display", "visibility", "font-family", "font-size", "font-style", "font-weight",
  "letter-spacing", "text-anchor", "text-transform", "text-decoration-line", "dominant-baseline",
  "paint-order", "vector-effect", "marker-start", "marker-end", "white-space",
];

/** Geometry that style sheets may have set, to animate it; editors understand only attributes. */
const GEOMETRY = ["x", "y", "width", "height", "cx", "cy", "r", "rx"];

export async function standaloneSvg(picture: SVGSVGElement): Promise<string> {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>("*")];
  [picture, ...picture.querySelectorAll("*")].forEach((original, index) => {
    const twin = copies[index];
    if (twin) freeze(original, twin);
  });
  const { width, height } = picture.getBoundingClientRect();
  copy.setAttribute("width", String(Math.round(width)));
  copy.setAttribute("height", String(Math.round(height)));
  copy.style.background = getComputedStyle(document.body).backgroundColor;
  const fonts = document.createElementNS(copy.namespaceURI, "style");
  fonts.textContent = await embeddedFonts();
  copy.prepend(fonts);
  return new XMLSerializer().serializeToString(copy);
}

function freeze(original: Element, twin: SVGElement): void {
  const style = getComputedStyle(original);
  twin.removeAttribute("class");
  twin.removeAttribute("style");
  for (const property of PROPERTIES) {
    if (twin.hasAttribute(property)) twin.removeAttribute(property);
    twin.style.setProperty(property, style.getPropertyValue(property));
  }
  if (style.transform !== "none") {
    twin.removeAttribute("transform");
    for (const property of ["transform", "transform-origin", "transform-box"]) {
      twin.style.setProperty(property, style.getPropertyValue(property));
    }
  }
  if (original instanceof SVGRectElement || original instanceof SVGCircleElement) {
    for (const property of GEOMETRY) {
      const value = style.getPropertyValue(property);
      if (value.endsWith("px")) twin.setAttribute(property, value.slice(0, -2));
    }
  }
}

/** The page's `@font-face` rules, with the fonts themselves in place of their addresses. */
async function embeddedFonts(): Promise<string> {
  const rules = Array.from(document.styleSheets).flatMap((sheet) =>
    Array.from(sheet.cssRules)
      .filter((rule) => rule instanceof CSSFontFaceRule)
      .map((rule) => embed(rule.cssText, sheet.href ?? document.baseURI)),
  );
  return (await Promise.all(rules)).join("\n");
}

async function embed(rule: string, base: string): Promise<string> {
  const address = /url\("([^"]+)"\)/.exec(rule)?.[1];
  if (address === undefined || address.startsWith("data:")) return rule;
  try {
    const bytes = new Uint8Array(await (await fetch(new URL(address, base))).arrayBuffer());
    return rule.replace(address, `data:font/woff2;base64,${btoa(String.fromCharCode(...bytes))}`);
  } catch {
    // Offline: the picture is still right, in the reader's own fonts.
    return "";
  }
}
