// Runs inside a report, for HtmlInBrowserTest, and tells what a reader sees. It looks into shadow
// trees too.
{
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
  const texts = (root) =>
    [...nodes(root)].map((node) => (node.nodeType === Node.TEXT_NODE ? node.data : "")).join("");
  const found = (selector) => all().filter((node) => node.matches?.(selector));

  async function settle() {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
    for (const root of [document, ...all().flatMap((node) => node.shadowRoot ?? [])]) {
      root.getAnimations().forEach((animation) => animation.finish());
    }
  }

  /** The element and those that it is drawn on, outermost first. */
  function layers(element) {
    const below = element.assignedSlot ?? element.parentElement ?? element.getRootNode().host;
    return [...(below ? layers(below) : []), element];
  }

  const canvas = document.createElement("canvas").getContext("2d", { willReadFrequently: true });

  /** WCAG's relative luminance of some colours, painted over each other. */
  function luminance(colours) {
    for (const colour of ["white", ...colours]) {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
    }
    const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data]
      .map((value) => value / 255)
      .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  }

  function contrast(element) {
    const backgrounds = layers(element).map((each) => getComputedStyle(each).backgroundColor);
    const back = luminance(backgrounds) + 0.05;
    const front = luminance([...backgrounds, getComputedStyle(element).color]) + 0.05;
    return Math.max(front / back, back / front);
  }

  /** A label for screen readers is shrunk, or transparent. */
  function isShown(element) {
    const { width } = element.getBoundingClientRect();
    const transparent = getComputedStyle(element).color === "rgba(0, 0, 0, 0)";
    return element.checkVisibility({ opacityProperty: true }) && width > 1 && !transparent;
  }

  const faint = new Set();
  let overflow = 0;

  function look() {
    const { scrollWidth, clientWidth } = document.documentElement;
    overflow = Math.max(overflow, scrollWidth - clientWidth);
    for (const node of all().filter((node) => /[\p{L}\p{N}]/u.test(node.data ?? ""))) {
      const element = node.nodeType === Node.TEXT_NODE && node.parentElement;
      if (element && isShown(element) && contrast(element) < 4.5) {
        faint.add(`${element.className}: ${contrast(element).toFixed(1)} ${node.data.trim()}`);
      }
    }
  }

  window.probe = {
    settle,
    found,
    problems,
    texts: (selector) =>
      found(selector)
        .filter(isShown)
        .map((each) => texts(each).trim()),
    aim(selector) {
      const element = found(selector).find(isShown);
      element.scrollIntoView({ block: "center", inline: "center" });
      const [box] = element.getClientRects();
      return [box.x + box.width / 2, box.y + box.height / 2];
    },
    isOnScreen(selector) {
      const box = found(selector)[0].getBoundingClientRect();
      const { clientWidth, clientHeight } = document.documentElement;
      return (
        box.left >= 0 &&
        box.top >= 0 &&
        box.right <= clientWidth + 1 &&
        box.bottom <= clientHeight + 1 &&
        box.height > 0
      );
    },
    /** What it has seen so far. */
    look() {
      look();
      return {
        injected: found("#injected").length,
        dark: luminance([getComputedStyle(document.body).backgroundColor]) < 0.5,
        faint: [...faint],
        overflow,
        viewer: texts(document.querySelector("mutation-test-report-app")),
        list: texts(document.querySelector("main")),
      };
    },
  };
}
