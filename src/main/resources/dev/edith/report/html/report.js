const viewer = /** @type {HTMLElement & {report: unknown}} */ (
  document.querySelector("mutation-test-report-app")
);
viewer.addEventListener("theme-changed", (event) => {
  const { theme, themeBackgroundColor } = /** @type {CustomEvent} */ (event).detail;
  document.documentElement.style.colorScheme = theme;
  document.body.style.backgroundColor = themeBackgroundColor;
});
viewer.report = JSON.parse(document.getElementById("mutants")?.textContent ?? "");

// The viewer's own colours are too faint in places, and a long name makes it wider than a phone.
// All its parts share the style sheets of the outermost.
const CORRECTIONS = [
  "h1, [aria-label=Breadcrumb] { overflow-wrap: anywhere }",
  "[aria-label=Breadcrumb] ol, :has(> [data-status] > input) { flex-wrap: wrap }",
  ".text-green-700 { color: light-dark(#116329, #56d364) }",
  ".text-yellow-600 { color: light-dark(#7d5200, #e3b341) }",
  ".text-red-700 { color: light-dark(#b91c29, #ff8d85) }",
  ":is(.bg-green-600, .bg-yellow-600) > .text-gray-800 { color: black }",
  ".bg-red-600 > .text-gray-800 { color: white }",
  ":host([theme=dark]) { --prism-cdata: #aab2bd; --prism-symbol: #ff8d85 }",
  ":host([theme=dark]) { --mut-line-number: #aab2bd }",
];
for (const sheet of viewer.shadowRoot?.adoptedStyleSheets ?? []) {
  CORRECTIONS.forEach((rule) => sheet.insertRule(rule, sheet.cssRules.length));
}
