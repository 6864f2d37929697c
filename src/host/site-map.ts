// Where the add-in's pages are. The build, the manifest and Excel's metadata must agree on it.

export const ADD_IN_PORT = 7301;

/** Where `start` serves the add-in. Office's tooling knows a local add-in by the name localhost. */
export const localUrl = (port: number): string => `https://localhost:${port}/`;

export const HELP_HOME = "help/index.html";

/** A formula's help page, from the site's folder. */
export const helpPage = (name: string): string => `help/${name.toLowerCase().replaceAll(".", "-")}.html`;
