// Appended to a report by HtmlReportTest. Opens a mutant as a reader would, and then replaces the
// page by all the text that it showed, since Chromium's --dump-dom leaves out shadow trees.
const problems = [];
addEventListener("error", (event) => problems.push(event.message));
addEventListener("securitypolicyviolation", (event) => problems.push(event.blockedURI));

function* nodes(node) {
  yield node;
  if (node.nodeName === "SCRIPT" || node.nodeName === "STYLE") return;
  if (node.shadowRoot) yield* nodes(node.shadowRoot);
  for (const child of node.childNodes) yield* nodes(child);
}
const all = () => [...nodes(document.body)];
const click = (selector) =>
  all()
    .find((node) => node.matches?.(selector))
    ?.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, composed: true }));
const pause = () => new Promise((resolve) => setTimeout(resolve, 500));

(async () => {
  await pause();
  click('tbody a[href*="#mutant/"]');
  await pause();
  click(".mutant-dot");
  await pause();
  click('[data-testId="btnReadMoreToggle"]');
  await pause();
  const injected = all().filter((node) => node.id === "injected").length;
  const texts = (root) =>
    [...nodes(root)].map((n) => (n.nodeType === Node.TEXT_NODE ? n.data : "")).join("");
  const viewer = document.querySelector("mutation-test-report-app");
  document.documentElement.textContent = `injected: ${injected}, problems: [${problems}]\nVIEWER ${texts(viewer)}\nLIST ${texts(document.querySelector("main"))}`;
})();
