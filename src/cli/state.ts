import { homedir } from "node:os";
import { join } from "node:path";

/** The folder for what `start` leaves for Excel and for `stop`. */
export const STATE = join(homedir(), ".optionsheet");
