/// <reference path="../assemblyscript.d.ts" />
// Summarizes boxes that did not come from the scanner, which has the same code built in.
export { addVolumes, numberClasses, summarize } from "./summary.ts";
