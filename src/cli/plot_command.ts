import { draw } from "../plot/drawing.ts";
import { pairScene, unionScene } from "../plot/scene.ts";
import type { CommandContext } from "./command_context.ts";

export async function plot(
  command: "plot" | "plot compare",
  context: CommandContext,
): Promise<void> {
  const { flags } = context;
  const scene = command === "plot"
    ? await unionScene(context.job({ method: "classes" }), flags)
    : await pairScene(context.jobOf(context.readerOfPair()), flags);
  const picture = draw(scene);
  context.beginFinalOutput();
  await context.write(picture);
}
