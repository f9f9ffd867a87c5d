import { draw } from "../plot/drawing.ts";
import { pairScene, unionScene } from "../plot/scene.ts";
import type { CommandContext } from "./command_context.ts";

export async function plot(
  command: "plot" | "plot compare",
  context: CommandContext,
): Promise<void> {
  const { axes } = context.flags;
  const scene = command === "plot"
    ? await unionScene(context.job({ method: "classes" }), axes)
    : await pairScene(context.jobOf(context.readerOfPair()), axes);
  const picture = draw(scene);
  context.beginFinalOutput();
  await context.write(picture);
}
