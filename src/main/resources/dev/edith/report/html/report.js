const viewer = /** @type {HTMLElement & {report: unknown}} */ (
  document.querySelector("mutation-test-report-app")
);
viewer.addEventListener("theme-changed", (event) => {
  const { theme, themeBackgroundColor } = /** @type {CustomEvent} */ (event).detail;
  document.documentElement.style.colorScheme = theme;
  document.body.style.backgroundColor = themeBackgroundColor;
});
viewer.report = JSON.parse(document.getElementById("mutants")?.textContent ?? "");
