import { expect, test } from "vitest";
import { argumentFor, callText, fromAnySheet, referenceTo } from "../../src/taskpane/explore/references.ts";

test.each([
  ["A1:K16", "'Jo''s'!A1:K16"],
  ["$b$5+1", "'Jo''s'!$b$5+1"],
  ["A:K", "'Jo''s'!A:K"],
  ["M1#", "'Jo''s'!M1#"],
  ['"asOf="&C2&"; A1"', "\"asOf=\"&'Jo''s'!C2&\"; A1\""],
  ["LOG10(A1)*1E5", "LOG10('Jo''s'!A1)*1E5"],
  ...["TODAY()", "Other!A1:B2", "'A1 B2'!$A$1:$B$2", "Q1!A1", "Spot1x", "Tab1[[#All],[Q1]]", "4.5%"].map((same) => [
    same,
    same,
  ]),
])("%s means the same on another sheet as %s", (typed, expected) => {
  expect(fromAnySheet(typed, "Jo's")).toBe(expected);
});

test("a range is referred to alike whether its host quotes the sheet or not", () => {
  for (const address of ["My book!A1:B2", "'My book'!A1:B2"]) expect(referenceTo({ address })).toBe("'My book'!A1:B2");
});

test("what is typed in a field never becomes part of the formula", () => {
  const args = ["4.5%", "", '")+A1+("', "2026-03-02", "", ""].map(argumentFor);
  expect(callText("F", args)).toBe('F(4.5%, , """)+A1+(""", "2026-03-02")');
});
