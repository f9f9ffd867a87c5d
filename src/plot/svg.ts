import { printable } from "../base/errors.ts";

export type Attributes = Record<string, string | number>;

/** Any text as XML character data or an attribute's value. */
function escaped(text: string): string {
  const allowed = printable(text).replace(/[\ufffe\uffff]/g, "\ufffd");
  return allowed.replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** An element around markup. Numbers are rounded to a hundredth. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const list = Object.entries(attributes).map(([key, value]) => {
    return ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escaped(value)}"`;
  });
  const start = `<${name}${list.join("")}`;
  return children.length > 0 ? `${start}>${children.join("\n")}</${name}>` : `${start}/>`;
}

export function text(content: string, attributes: Attributes): string {
  return element("text", attributes, escaped(content));
}

/** A whole picture on a white ground. */
export function picture(
  title: string,
  { width, height }: { width: number; height: number },
  parts: string[],
): string {
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "system-ui, sans-serif",
    "font-size": 12,
    fill: "#222",
  };
  const ground = element("rect", { width, height, fill: "#fff" });
  const name = element("title", {}, escaped(title));
  return element("svg", attributes, name, ground, parts.join("\n")) + "\n";
}

/** Colours that stay apart for most kinds of colour vision (Okabe and Ito). */
export const PALETTE = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#c9bb1d",
];
