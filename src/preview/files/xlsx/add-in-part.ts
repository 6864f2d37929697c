import { ADD_IN_ID, SETTINGS_KEY } from "../../../host/identity";
import { parsed } from "../../storage/format";
import { tag, unescaped, XML_HEAD } from "./xml";

/** The parts in which a workbook names its add-ins and holds their settings. Microsoft's [MS-OWEXML] defines them. */
export const ADD_IN_PARTS = /webextensions\/webextension[^/]*\.xml$/;

const FOLDER = "xl/webextensions";
const OFFICE = "http://schemas.microsoft.com/office";
const OPEN_XML = "http://schemas.openxmlformats.org";
/** Excel's mark for the extension that says that an add-in has formulas. */
const CUSTOM_FUNCTIONS = "{D87F86FE-615C-45B5-9D79-34F1136793EB}";

/** Our settings among a workbook's add-in parts, unchecked. */
export function settingsIn(parts: readonly string[]): unknown {
  for (const property of parts.join("").match(/<(\w+:)?property\s("[^"]*"|[^">])*>/g) ?? []) {
    const attribute = (name: string): string => unescaped(new RegExp(`\\s${name}="([^"]*)"`).exec(property)?.[1] ?? "");
    if (attribute("name") === SETTINGS_KEY) return parsed(attribute("value"));
  }
  return undefined;
}

function addInPart(settings: unknown): string {
  // This is how Excel refers to an add-in that `npm start` has registered.
  const reference = { id: ADD_IN_ID, version: "1.0.0.0", store: "developer", storeType: "Registry" };
  const hasFunctions = { "xmlns:a": `${OPEN_XML}/drawingml/2006/main`, uri: CUSTOM_FUNCTIONS };
  return tag(
    "we:webextension",
    { "xmlns:we": `${OFFICE}/webextensions/webextension/2010/11`, id: `{${ADD_IN_ID.toUpperCase()}}` },
    [
      tag("we:reference", reference),
      tag("we:alternateReferences"),
      tag("we:properties", {}, tag("we:property", { name: SETTINGS_KEY, value: JSON.stringify(settings) })),
      tag("we:bindings"),
      tag("we:snapshot"),
      tag("we:extLst", {}, tag("a:ext", hasFunctions, tag("we:containsCustomFunctions"))),
    ].join(""),
  );
}

/** Adds the parts that tell Excel whose formulas these are, with the settings where the add-in looks for them. */
export function addAddIn(parts: Record<string, string>, settings: unknown): void {
  const relationship = (Id: string, kind: string, Target: string): string =>
    tag("Relationship", { Id, Type: `${OFFICE}/2011/relationships/${kind}`, Target });
  const contentType = (part: string, kind: string): string =>
    tag("Override", { PartName: `/${FOLDER}/${part}`, ContentType: `application/vnd.ms-office.${kind}+xml` });
  const link = tag("wetp:webextensionref", {
    "xmlns:r": `${OPEN_XML}/officeDocument/2006/relationships`,
    "r:id": "rId1",
  });
  const pane = tag("wetp:taskpane", { dockstate: "right", visibility: 0, width: 350, row: 0 }, link);

  parts[`${FOLDER}/webextension1.xml`] = XML_HEAD + addInPart(settings);
  parts[`${FOLDER}/taskpanes.xml`] =
    XML_HEAD + tag("wetp:taskpanes", { "xmlns:wetp": `${OFFICE}/webextensions/taskpanes/2010/11` }, pane);
  parts[`${FOLDER}/_rels/taskpanes.xml.rels`] =
    XML_HEAD +
    tag(
      "Relationships",
      { xmlns: `${OPEN_XML}/package/2006/relationships` },
      relationship("rId1", "webextension", "webextension1.xml"),
    );
  parts["_rels/.rels"] = parts["_rels/.rels"].replace(
    "</Relationships>",
    `${relationship("rIdPanes", "webextensiontaskpanes", `${FOLDER}/taskpanes.xml`)}$&`,
  );
  parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
    "</Types>",
    `${contentType("taskpanes.xml", "webextensiontaskpanes")}${contentType("webextension1.xml", "webextension")}$&`,
  );
}
