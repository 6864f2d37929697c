// uPlot formats a number in the browser's language as it loads, and throws on a tag such as "en-US@posix", which
// Chromium reports on a Linux with no locale.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en-US" });
}
