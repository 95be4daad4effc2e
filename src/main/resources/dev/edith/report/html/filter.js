// Lets the reader narrow the list of results. It shows one page at a time, which keeps it quick.
{
  const PAGE = 200;
  const list = /** @type {HTMLElement} */ (document.querySelector("main"));
  const rows = [...list.querySelectorAll("details")];
  const headings = [...list.querySelectorAll("h2")];
  /** @type {string[] | undefined} */
  let texts;
  let limit = PAGE;

  const search = document.createElement("input");
  search.type = "search";
  search.placeholder = search.ariaLabel = "Filter by name, file or text";
  const verdict = document.createElement("select");
  verdict.ariaLabel = "Verdict";
  verdict.add(new Option("every verdict", ""));
  for (const word of new Set(rows.map((row) => row.dataset.status))) {
    verdict.add(new Option(word));
  }
  const count = document.createElement("output");
  const more = document.createElement("button");
  more.textContent = "Show more";
  const bar = document.createElement("div");
  bar.className = "filter";
  bar.append(search, verdict, count);
  list.prepend(bar);
  list.append(more);

  const show = () => {
    const wanted = search.value.toLowerCase();
    if (wanted) {
      texts ??= rows.map((row) => (row.textContent ?? "").toLowerCase());
    }
    let matches = 0;
    rows.forEach((row, index) => {
      const fits =
        (!verdict.value || row.dataset.status === verdict.value) &&
        (!wanted || texts?.[index]?.includes(wanted));
      row.hidden = !fits || ++matches > limit;
    });
    for (const heading of headings) {
      let next = heading.nextElementSibling;
      while (next instanceof HTMLDetailsElement && next.hidden) {
        next = next.nextElementSibling;
      }
      heading.hidden = !(next instanceof HTMLDetailsElement);
    }
    count.value = `${matches} of ${rows.length}`;
    more.hidden = matches <= limit;
  };

  bar.addEventListener("input", () => {
    limit = PAGE;
    show();
  });
  more.addEventListener("click", () => {
    limit *= 5;
    show();
  });
  show();
  list.classList.add("filtered");
}
