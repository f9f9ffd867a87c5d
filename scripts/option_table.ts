// Prints a page of the manual, with its table of options made anew from their definitions.

import { COMMANDS } from "../src/cli/commands/mod.ts";
import { optionsOf } from "../src/cli/help.ts";
import { flagOf } from "../src/base/flags.ts";
import { definitionOf, OPTION_NAMES, type OptionName } from "../src/options/definitions.ts";

const TABLE = /(?<=<!-- options -->\n)[^]*?(?=<!-- end -->)/;

/** The commands that take the option; or those that do not, if they are fewer. */
function commandsOf(option: OptionName): string {
  const all = COMMANDS.filter(({ name }) => name !== "shard");
  const [taking, others] = [true, false].map((takes) =>
    all.filter((command) => optionsOf(command).includes(option) === takes).map(({ name }) =>
      name || "volume"
    )
  );
  if (others.length === 0) return "all";
  return others.length < taking.length ? `all but ${others.join(", ")}` : taking.join(", ");
}

function rowOf(option: OptionName): string {
  const { value, help, default: fallback = "" } = definitionOf(option);
  const flag = [flagOf(option), value?.replaceAll("|", "\\|")].filter(Boolean).join(" ");
  return `| \`${flag}\` | ${help} | ${fallback} | ${commandsOf(option)} |\n`;
}

const head =
  "<!-- deno-fmt-ignore -->\n| Option | Meaning | Default | Commands |\n| - | - | - | - |\n";
const page = Deno.readTextFileSync(Deno.args[0]);
console.log(page.replace(TABLE, () => `${head}${OPTION_NAMES.map(rowOf).join("")}\n`).trimEnd());
