/** The page's styles as the plain attributes of SVG 1.1, which every reader of SVG knows. */

export type Attributes = Record<string, string | number>;

const SVG = "http://www.w3.org/2000/svg";
const XLINK = "http://www.w3.org/1999/xlink";

// prettier-ignore
const STROKE = [
  "stroke-width", "stroke-dasharray", "stroke-dashoffset", "stroke-linecap", "stroke-linejoin",
];

export function element(
  name: string,
  attributes: Attributes = {},
  children: (Node | string)[] = [],
): SVGElement {
  const made = document.createElementNS(SVG, name);
  setAttributes(made, attributes);
  made.append(...children);
  return made;
}

export function setAttributes(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "href") target.setAttributeNS(XLINK, "xlink:href", String(value));
    else target.setAttribute(name, String(value));
  }
}

/** Declares `xlink` once, where each use of it would else have to. */
export function declareLinks(root: Element): void {
  root.setAttributeNS("http://www.w3.org/2000/xmlns/", "xmlns:xlink", XLINK);
}

export function rounded(value: number): number {
  return Number(value.toFixed(2));
}

/** How a shape is filled and stroked. */
export function paintOf(style: CSSStyleDeclaration): Attributes {
  const paint: Attributes = {};
  for (const part of ["fill", "stroke"]) {
    const { colour, alpha } = plainColour(style.getPropertyValue(part));
    const opacity = rounded(alpha * Number(style.getPropertyValue(`${part}-opacity`)));
    paint[part] = colour;
    if (opacity < 1) paint[`${part}-opacity`] = opacity;
  }
  if (style.fillRule !== "nonzero") paint["fill-rule"] = style.fillRule;
  if (style.stroke === "none") return paint;
  for (const name of STROKE) paint[name] = style.getPropertyValue(name).replaceAll("px", "");
  return paint;
}

/** A computed colour in hexadecimal, whichever colour space it was mixed in. */
export function plainColour(computed: string): { colour: string; alpha: number } {
  if (computed === "none") return { colour: computed, alpha: 1 };
  if (computed.startsWith("url("))
    return { colour: computed.replace(/".*?(#.*)"/, "$1"), alpha: 1 };
  const [channels, full] = computed.startsWith("rgb") ? [computed, 1] : [inSrgb(computed), 255];
  const numbers = (channels.match(/-?[\d.]+(?:e-?\d+)?/g) ?? []).map(Number);
  const digits = numbers.slice(0, 3).map((channel) =>
    Math.max(0, Math.min(255, Math.round(channel * full)))
      .toString(16)
      .padStart(2, "0"),
  );
  return { colour: `#${digits.join("")}`, alpha: numbers[3] ?? 1 };
}

/** As `color(srgb …)`, with channels from 0 to 1. The browser converts what it is asked to mix. */
function inSrgb(colour: string): string {
  const probe = document.head.appendChild(document.createElement("meta"));
  probe.style.color = `color-mix(in srgb, ${colour}, ${colour})`;
  const converted = getComputedStyle(probe).color;
  probe.remove();
  return converted;
}
