// Times one call in a process that has loaded the package and done nothing else. The call comes as JSON on standard input.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { clocked } from "./clock.js";

const { build, workers, name, args, settings } = JSON.parse(readFileSync(0, "utf8"));
const { createEvaluator } = await import(pathToFileURL(build));
const { evaluate, close } = createEvaluator({ workers });
const { processor, elapsed } = await clocked(() => evaluate(name, args, settings));
close();
console.log(JSON.stringify({ processor, elapsed, megabytes: process.resourceUsage().maxRSS / 1024 }));
