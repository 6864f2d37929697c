import packageJson from "../../package.json";
import { ADD_IN_ID } from "../host/identity";
import { HELP_HOME } from "../host/site-map";
import { Failure } from "./failure";

export const MOST_REVISIONS = 999;

/**
 * Office wants four numbers, and refuses a version below 1. The last holds both the patch and the revision, so that
 * a new release is above every revision of the one before.
 */
function versionOf(revision: number): string {
  const [major, minor, patch] = packageJson.version.split(/\D/).map(Number);
  return [1, major, minor, patch * (MOST_REVISIONS + 1) + revision].join(".");
}

export interface ManifestOptions {
  /** The folder that holds the files of dist/web. */
  readonly url: string;
  /** A prefix for every formula, as in =DESK.BS.PRICE. */
  readonly namespace?: string;
  /** Counts the changes to a manifest within one release. */
  readonly revision?: number;
}

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export function folderAt(text: string): URL {
  const advice = "Use the address of the folder that holds dist/web, such as https://example.com/optionsheet/.";
  if (!URL.canParse(text)) throw new Failure(`--url "${text}" is not an address. ${advice}`);
  const url = new URL(text);
  if (url.protocol !== "https:") throw new Failure(`--url "${text}" is not HTTPS, which Excel insists on. ${advice}`);
  if (url.search || url.hash || url.username || url.password) {
    throw new Failure(`--url has a query, a fragment or a login, which the page's own files would lack. ${advice}`);
  }
  url.pathname = url.pathname.replace(/\/(taskpane\.html)?$/, "") + "/";
  return url;
}

function checkNamespace(namespace: string): void {
  if (/^[a-z][a-z\d._]{0,31}$/i.test(namespace)) return;
  throw new Failure(
    `--namespace "${namespace}" is not allowed. Use a letter, then up to 31 letters, digits, points or underscores.`,
  );
}

const RIBBON_ICON_SIZES = [16, 32, 80];

/** The manifest that tells Excel where the add-in is. One page, in a shared runtime, holds the formulas and the pane. */
export function manifestXml({ url, namespace, revision = 0 }: ManifestOptions): string {
  const folder = folderAt(url);
  if (namespace !== undefined) checkNamespace(namespace);
  const at = (file: string): string => escaped(new URL(file, folder).href);
  // The pane reads the namespace from its address, to write it into the formulas that it inserts.
  const page = at(namespace === undefined ? "taskpane.html" : `taskpane.html?namespace=${namespace}`);
  const icons = (indent: number, attributes: (size: number) => string): string =>
    RIBBON_ICON_SIZES.map((size) => `<bt:Image ${attributes(size)}/>`).join(`\n${" ".repeat(indent)}`);
  const iconUse = (size: number): string => `size="${size}" resid="Icon.${size}"`;
  // An empty namespace stops Excel from loading the add-in, so with none the element and its string are left out.
  const ifNamespace = (line: string): string => (namespace === undefined ? "" : line);

  return `<?xml version="1.0" encoding="UTF-8"?>
<OfficeApp xmlns="http://schemas.microsoft.com/office/appforoffice/1.1"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:bt="http://schemas.microsoft.com/office/officeappbasictypes/1.0"
  xsi:type="TaskPaneApp">
  <Id>${ADD_IN_ID}</Id>
  <Version>${versionOf(revision)}</Version>
  <ProviderName>Optionsheet</ProviderName>
  <DefaultLocale>en-US</DefaultLocale>
  <DisplayName DefaultValue="Optionsheet"/>
  <Description DefaultValue="${escaped(packageJson.description)}"/>
  <IconUrl DefaultValue="${at("assets/icon-32.png")}"/>
  <HighResolutionIconUrl DefaultValue="${at("assets/icon-64.png")}"/>
  <SupportUrl DefaultValue="${at(HELP_HOME)}"/>
  <Hosts>
    <Host Name="Workbook"/>
  </Hosts>
  <Requirements>
    <Sets DefaultMinVersion="1.1">
      <Set Name="SharedRuntime" MinVersion="1.1"/>
    </Sets>
  </Requirements>
  <DefaultSettings>
    <SourceLocation DefaultValue="${page}"/>
  </DefaultSettings>
  <Permissions>ReadWriteDocument</Permissions>
  <VersionOverrides xmlns="http://schemas.microsoft.com/office/taskpaneappversionoverrides" xsi:type="VersionOverridesV1_0">
    <Hosts>
      <Host xsi:type="Workbook">
        <Runtimes>
          <Runtime resid="Page" lifetime="long"/>
        </Runtimes>
        <AllFormFactors>
          <ExtensionPoint xsi:type="CustomFunctions">
            <Script>
              <SourceLocation resid="Script"/>
            </Script>
            <Page>
              <SourceLocation resid="Page"/>
            </Page>
            <Metadata>
              <SourceLocation resid="Metadata"/>
            </Metadata>
            ${ifNamespace('<Namespace resid="Namespace"/>')}
          </ExtensionPoint>
        </AllFormFactors>
        <DesktopFormFactor>
          <FunctionFile resid="Page"/>
          <ExtensionPoint xsi:type="PrimaryCommandSurface">
            <OfficeTab id="TabHome">
              <Group id="Optionsheet.Group">
                <Label resid="Group.Label"/>
                <Icon>
                  ${icons(18, iconUse)}
                </Icon>
                <Control xsi:type="Button" id="Optionsheet.OpenPane">
                  <Label resid="Button.Label"/>
                  <Supertip>
                    <Title resid="Button.Label"/>
                    <Description resid="Button.Tip"/>
                  </Supertip>
                  <Icon>
                    ${icons(20, iconUse)}
                  </Icon>
                  <Action xsi:type="ShowTaskpane">
                    <SourceLocation resid="Page"/>
                  </Action>
                </Control>
              </Group>
            </OfficeTab>
          </ExtensionPoint>
        </DesktopFormFactor>
      </Host>
    </Hosts>
    <Resources>
      <bt:Images>
        ${icons(8, (size) => `id="Icon.${size}" DefaultValue="${at(`assets/icon-${size}.png`)}"`)}
      </bt:Images>
      <bt:Urls>
        <bt:Url id="Page" DefaultValue="${page}"/>
        <bt:Url id="Script" DefaultValue="${at("taskpane.js")}"/>
        <bt:Url id="Metadata" DefaultValue="${at("functions.json")}"/>
      </bt:Urls>
      <bt:ShortStrings>
        ${ifNamespace(`<bt:String id="Namespace" DefaultValue="${namespace}"/>`)}
        <bt:String id="Group.Label" DefaultValue="Option pricing"/>
        <bt:String id="Button.Label" DefaultValue="Optionsheet"/>
      </bt:ShortStrings>
      <bt:LongStrings>
        <bt:String id="Button.Tip" DefaultValue="Open the pane to change the settings or insert an example."/>
      </bt:LongStrings>
    </Resources>
  </VersionOverrides>
</OfficeApp>
`.replace(/^ +\n/gm, "");
}
