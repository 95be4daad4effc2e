// Gives the viewer its data, and mends it. This leans on its insides, which have no types.
/** @type {any} */
const viewer = document.querySelector("mutation-test-report-app");
viewer.addEventListener("theme-changed", (/** @type {CustomEvent} */ event) => {
  const { theme, themeBackgroundColor } = event.detail;
  document.documentElement.style.colorScheme = theme;
  document.body.style.backgroundColor = themeBackgroundColor;
});
const report = JSON.parse(document.getElementById("mutants")?.textContent ?? "");
if (viewer.dataset.minScore) {
  // The schema's thresholds are whole numbers. The margin is for the viewer's rounding errors.
  report.thresholds.low = report.thresholds.high = viewer.dataset.minScore - 1e-9;
}
viewer.report = report;

/**
 * Replaces a method of one of the viewer's elements by one that is given the old one first.
 * @param {string} element
 * @param {string} method
 * @param {(this: any, old: Function, ...rest: any[]) => unknown} replacement
 */
function mend(element, method, replacement) {
  const { prototype } = /** @type {Function} */ (customElements.get(element));
  const old = prototype[method];
  prototype[method] = function (/** @type {unknown[]} */ ...rest) {
    return replacement.call(this, old.bind(this), ...rest);
  };
}

mend("mte-metrics-table", "renderCell", (render, column, metrics) => {
  const unsure = "coverageUnknown" in viewer.dataset && metrics.survived > 0;
  const noCoverage = metrics.noCoverage ? `${metrics.noCoverage} or more` : "unknown";
  const doubts = { noCoverage, mutationScoreBasedOnCoveredCode: NaN };
  return render(column, unsure ? { ...metrics, ...doubts } : metrics);
});

// The viewer scrolls only down, and on a narrow screen the change is often off to the right.
mend("mte-file", "toggleMutant", function (toggle, mutant) {
  toggle(mutant);
  const change = this.code.querySelector(".diff-focus") ?? this.code.querySelector(".diff-old");
  change?.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });
});

/** @param {any} mutant */
async function reveal(mutant) {
  // The viewer has drawn the file by the frame after it hears of the new address.
  for (let frame = 0; frame < 10; frame++) {
    await new Promise(requestAnimationFrame);
    const view = viewer.shadowRoot.querySelector("mte-mutant-view");
    const file = view?.shadowRoot.querySelector("mte-file");
    if (file?.model === mutant.sourceFile) {
      if (file.selectedMutant === mutant) file.toggleMutant(mutant);
      file.toggleMutant(mutant);
      return;
    }
  }
}

viewer.updateComplete.then(() => {
  for (const link of document.querySelectorAll("a")) {
    const mutant = viewer.mutants.get(link.dataset.mutant);
    const path = [];
    for (let node = mutant?.sourceFile.result; node?.parent; node = node.parent) {
      path.unshift(encodeURIComponent(node.name));
    }
    if (mutant) {
      link.href = `#mutant/${path.join("/")}`;
      link.addEventListener("click", (event) => {
        if (!event.ctrlKey && !event.metaKey && !event.shiftKey) reveal(mutant);
      });
    }
  }
});

// The viewer's own colours are too faint in places, and a long name makes it wider than a phone.
// All its parts share the style sheets of the outermost.
const CORRECTIONS = [
  "mte-drawer.container { width: calc(100% - 2rem); overflow-wrap: anywhere }",
  "[data-test-id=small-progress-bar] { display: none }",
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
