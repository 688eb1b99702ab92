/** Turns a picture on the page into an SVG file that looks the same anywhere. */

import { Lettering } from "./lettering";
import { declareLinks, element, paintOf, plainColour, rounded, setAttributes } from "./paint";

/** What only the page has a use for, or what is written anew from the computed style. */
const DROPPED = /^(class|style|tabindex|transform|opacity|fill.*|stroke.*|data-.*)$/;
/** Geometry that style sheets may have set, to animate it. */
const GEOMETRY = ["x", "y", "width", "height", "cx", "cy", "r", "rx"];
// prettier-ignore
const TYPE = [
  "font-family", "font-size", "font-style", "font-weight", "text-anchor", "dominant-baseline",
  "paint-order",
];

export function standaloneSvg(picture: SVGSVGElement): string {
  const lettering = new Lettering();
  const { x, y, width, height } = picture.getBoundingClientRect();
  // All that is in view, which is more than the `viewBox` if that has other proportions.
  const fromScreen = picture.getScreenCTM()?.inverse();
  const [from, to] = [
    new DOMPoint(x, y).matrixTransform(fromScreen),
    new DOMPoint(x + width, y + height).matrixTransform(fromScreen),
  ];
  const box = { x: from.x, y: from.y, width: to.x - from.x, height: to.y - from.y };
  const paper = plainColour(getComputedStyle(document.body).backgroundColor).colour;
  const parts = copiesIn(picture, lettering);
  const file = element(
    "svg",
    {
      width: Math.round(width),
      height: Math.round(height),
      viewBox: Object.values(box).map(rounded).join(" "),
      preserveAspectRatio: "none",
      role: "img",
    },
    [
      element("title", {}, [picture.getAttribute("aria-label") ?? ""]),
      lettering.definitions,
      element("rect", { ...box, fill: paper }),
      ...parts,
    ],
  );
  declareLinks(file);
  // A name in a program may hold characters that XML forbids.
  return new XMLSerializer().serializeToString(file).replace(/[^\t\n\r -\ufffd]/g, "\ufffd");
}

function copiesIn(parent: Element, lettering: Lettering): (Node | string)[] {
  return Array.from(parent.childNodes).flatMap((child): (Node | string)[] => {
    if (!(child instanceof SVGElement)) return child instanceof Text ? [child.data] : [];
    const style = getComputedStyle(child);
    if (child instanceof SVGTitleElement) return [child.cloneNode(true)];
    if (style.display === "none" || style.visibility === "hidden" || style.opacity === "0")
      return [];
    const outlined = child instanceof SVGTextElement && lettering.set(child);
    const copy = outlined || shapeOf(child, style, lettering);
    if (style.opacity !== "1") setAttributes(copy, { opacity: style.opacity });
    const { a, b, c, d, e, f, isIdentity } = transformOf(child, style);
    const matrix = [a, b, c, d, e, f].map((entry) => Number(entry.toFixed(5)));
    if (!isIdentity) setAttributes(copy, { transform: `matrix(${matrix.join(" ")})` });
    return [copy];
  });
}

function shapeOf(
  original: SVGElement,
  style: CSSStyleDeclaration,
  lettering: Lettering,
): SVGElement {
  const copy = element(original.localName, {}, copiesIn(original, lettering));
  for (const { name, value } of original.attributes)
    if (!DROPPED.test(name)) copy.setAttribute(name, value);
  if (original instanceof SVGGeometryElement) setAttributes(copy, paintOf(style));
  if (original instanceof SVGTextContentElement) {
    setAttributes(copy, paintOf(style));
    for (const name of TYPE) copy.setAttribute(name, style.getPropertyValue(name));
  }
  if (original instanceof SVGRectElement || original instanceof SVGCircleElement) {
    for (const name of GEOMETRY) {
      const value = style.getPropertyValue(name);
      if (value.endsWith("px") && value !== "0px") copy.setAttribute(name, value.slice(0, -2));
    }
  }
  return copy;
}

/** From an element's units to its parent's, whichever attribute or property says so. */
function transformOf(shape: SVGElement, style: CSSStyleDeclaration): DOMMatrix {
  const { transform, translate, scale, rotate } = style;
  const isPlain = [transform, translate, scale, rotate].every((value) => value === "none");
  if (isPlain && !shape.hasAttribute("transform")) return new DOMMatrix();
  const [own, outer] = [shape, shape.parentElement].map((one) =>
    one instanceof SVGGraphicsElement ? one.getScreenCTM() : null,
  );
  // What is in a clipping path or a pattern has no place on the screen.
  if (!own || !outer) return new DOMMatrix(transform);
  return DOMMatrix.fromMatrix(outer).inverse().multiply(own);
}
