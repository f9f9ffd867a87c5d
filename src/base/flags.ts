// Options as they are typed on the command line.

import { forShell } from "./errors.ts";

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function flagsOf(options: object): string {
  return Object.entries(options).flatMap(([option, value]) => {
    if (value === undefined || value === false) return [];
    if (value === true) return flagOf(option);
    const values = option === "where" ? [value].flat() : [value];
    return values.map((value) => `${flagOf(option)} ${forShell(String(value))}`);
  }).join(" ");
}
