import type { Example } from "./layout";
import { optionBook } from "./option-book";

/** Every example sheet, in the pane's order. The preview opens with the first. */
export const EXAMPLES: readonly Example[] = [optionBook];
