// Lets the reader narrow the lists of findings and of results, and copy a command. A list shows one
// page at a time, which keeps it quick.

/** @param {HTMLElement} list */
function addFilter(list) {
  const rows = [...list.children].filter((child) => child instanceof HTMLDetailsElement);
  const page = Number(list.dataset.page);
  /** @type {string[] | undefined} */
  let texts;
  let limit = page;

  const search = document.createElement("input");
  search.type = "search";
  search.placeholder = search.ariaLabel = `Filter the ${list.id} by name, file or text`;
  const kind = document.createElement("select");
  kind.ariaLabel = `Kind of ${list.id}`;
  kind.add(new Option(`all ${list.id}`, ""));
  for (const word of [...new Set(rows.map((row) => row.dataset.kind))].sort()) {
    kind.add(new Option(word));
  }
  const count = document.createElement("output");
  const more = document.createElement("button");
  more.textContent = "Show more";
  const bar = document.createElement("div");
  bar.className = "filter";
  bar.append(search, kind, count);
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
        (!kind.value || row.dataset.kind === kind.value) &&
        (!wanted || texts?.[index]?.includes(wanted));
      row.hidden = !fits || ++matches > limit;
    });
    for (const heading of list.querySelectorAll("h2")) {
      let next = heading.nextElementSibling;
      while (next instanceof HTMLDetailsElement && next.hidden) {
        next = next.nextElementSibling;
      }
      heading.hidden = !(next instanceof HTMLDetailsElement);
    }
    count.value = `${matches} of ${rows.length}`;
    more.hidden = matches <= limit;
  };

  // The filter is kept in the address, where it outlasts a reload. The viewer has the fragment.
  const fields = Object.entries({ [list.id]: search, [`${list.id}-kind`]: kind });
  for (const [name, field] of fields) {
    field.value = new URLSearchParams(location.search).get(name) ?? "";
  }
  bar.addEventListener("input", () => {
    limit = page;
    show();
    const address = new URL(location.href);
    for (const [name, { value }] of fields) {
      if (value) address.searchParams.set(name, value);
      else address.searchParams.delete(name);
    }
    history.replaceState(null, "", address);
  });
  // The viewer takes "/" for its file picker, wherever it is typed.
  search.addEventListener("keydown", (event) => event.stopPropagation());
  more.addEventListener("click", () => {
    const shown = limit;
    limit *= 5;
    show();
    const visible = rows.filter((row) => !row.hidden);
    visible[shown]?.querySelector("summary")?.focus();
  });
  show();
  delete list.dataset.page;
}

for (const list of document.querySelectorAll("[data-page]")) {
  addFilter(/** @type {HTMLElement} */ (list));
}

for (const command of document.querySelectorAll(".command")) {
  const copy = document.createElement("button");
  copy.textContent = "Copy the command that reruns it";
  copy.addEventListener("click", async () => {
    // A page that came by plain HTTP has no clipboard, but the reader can then press Ctrl-C.
    getSelection()?.selectAllChildren(command);
    await navigator.clipboard.writeText(command.textContent ?? "");
    copy.textContent = "Copied";
  });
  command.after(copy);
}
