"use strict";
(() => {
  const MOST_RESULTS = 40;
  const root = document.documentElement;
  const input = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const linkAt = (event) => event.target.closest("a");
  const [results, theme, menu, contents] =
    ["results", "theme", "menu", "contents"].map((id) => document.getElementById(id));
  root.classList.add("scripted");
  for (const control of [input.parentElement, theme, menu]) control.hidden = false;

  // Search

  // `output-dir`, `outputDir` and `OUTPUT_DIR` all find `output_dir`.
  const fold = (text) => text.toLowerCase().replace(/[-_]/g, "");
  // `tasks.<name>.label` is also found as `tasks.mine.label`.
  const wildcards = (name) => name.includes("<") && new RegExp(
    `^${name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/<\w+>/g, "[^.]+")}$`);
  let index;
  let selected = 0;

  function describe(target) {
    const own = [...target.children].filter((child) => !child.matches("section, table, .example"));
    const name = fold(target.dataset.name);
    const summary = target.querySelector(":scope > .prose p, :scope > td:nth-child(2)");
    return {
      target,
      name,
      pattern: wildcards(name),
      isForAuthors: !["setting", "section", "value"].includes(target.dataset.sort),
      last: name.split(".").pop(),
      text: fold(own.map((child) => child.textContent).join(" ")),
      summary: summary ? summary.textContent : "",
    };
  }

  function score(entry, word) {
    if (entry.name === word) return 16;
    if (entry.last === word || (entry.pattern && entry.pattern.test(word))) return 8;
    if (entry.last.startsWith(word)) return 4;
    if (entry.name.includes(word)) return 2;
    return entry.text.includes(word) ? 1 : -Infinity;
  }

  function make(tag, text) {
    return Object.assign(document.createElement(tag), { textContent: text });
  }

  function result({ target, summary }, position) {
    const link = Object.assign(make("a", ""), { href: `#${target.id}`, id: `result-${position}`, tabIndex: -1 });
    link.setAttribute("role", "option");
    const sort = Object.assign(make("span", target.dataset.sort), { className: "sort" });
    link.append(make("code", target.dataset.name), " ", sort, make("small", summary));
    return link;
  }

  function show(isOpen) {
    results.hidden = !isOpen;
    input.setAttribute("aria-expanded", isOpen);
    if (!isOpen) input.removeAttribute("aria-activedescendant");
  }

  function select(position) {
    const links = results.querySelectorAll("a");
    if (links.length === 0) return;
    selected = (position + links.length) % links.length;
    links.forEach((link, at) => link.setAttribute("aria-selected", String(at === selected)));
    input.setAttribute("aria-activedescendant", links[selected].id);
    links[selected].scrollIntoView({ block: "nearest" });
  }

  function search() {
    index ??= [...document.querySelectorAll("[data-name]")].map(describe);
    const words = fold(input.value).split(/\s+/).filter(Boolean);
    const found = index
      .map((entry) => ({ entry, total: words.reduce((sum, word) => sum + score(entry, word), 0) }))
      .filter(({ total }) => total > 0)
      .sort((a, b) => b.total - a.total || a.entry.isForAuthors - b.entry.isForAuthors);
    results.replaceChildren(...found.slice(0, MOST_RESULTS).map(({ entry }, at) => result(entry, at)));
    if (found.length === 0) results.append(make("p", "Nothing matches."));
    if (found.length > MOST_RESULTS) results.append(make("p", `${found.length - MOST_RESULTS} more match.`));
    show(words.length > 0);
    select(0);
  }

  input.addEventListener("input", search);
  input.addEventListener("focus", search);
  input.addEventListener("blur", () => show(false));
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", (event) => {
    const link = linkAt(event);
    if (link) document.getElementById(link.hash.slice(1)).focus({ preventScroll: true });
  });
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") select(selected + 1);
    else if (event.key === "ArrowUp") select(selected - 1);
    else if (event.key === "Enter") results.querySelectorAll("a")[selected]?.click();
    else if (event.key === "Escape") {
      input.value = "";
      input.blur();
    } else return;
    event.preventDefault();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") openMenu(false);
    if (event.key !== "/" || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });

  // Contents

  function openMenu(isOpen) {
    contents.classList.toggle("open", isOpen);
    menu.setAttribute("aria-expanded", isOpen);
  }
  menu.addEventListener("click", () => openMenu(!contents.classList.contains("open")));
  document.addEventListener("click", (event) => linkAt(event) && openMenu(false));

  const links = new Map([...contents.querySelectorAll("a")].map((link) => [link.hash.slice(1), link]));
  const linked = [...links.keys()].map((id) => document.getElementById(id));
  let current;
  function markCurrent() {
    const line = document.querySelector("header").offsetHeight + 48;
    const link = links.get(linked.findLast((section) => section.offsetHeight && section.getBoundingClientRect().top < line)?.id);
    if (link === current) return;
    current?.removeAttribute("aria-current");
    current = link;
    if (!link) return;
    link.setAttribute("aria-current", "true");
    // `scrollIntoView` would also move the point from which the Tab key starts.
    const offset = link.offsetTop - contents.scrollTop;
    if (offset < 0 || offset > contents.clientHeight - 40) contents.scrollTop = link.offsetTop - contents.clientHeight / 3;
  }
  addEventListener("scroll", markCurrent, { passive: true });
  markCurrent();

  // The filter of the values page

  /** @type {NodeListOf<HTMLElement>} */
  const rows = document.querySelectorAll(".values tbody tr");
  if (rows.length > 0) {
    const box = Object.assign(make("input", ""), { type: "checkbox", id: "only-changed" });
    const count = document.querySelectorAll(".values .changed").length;
    const label = Object.assign(make("label", ""), { className: "filter" });
    label.append(box, `Show only what you set (${count} of ${rows.length})`);
    document.querySelector("main").prepend(label);
    const filter = () => {
      for (const row of rows) row.hidden = box.checked && !row.matches(".changed");
      for (const section of linked) {
        section.hidden = box.checked && !section.querySelector(".changed");
        links.get(section.id).hidden = section.hidden;
      }
    };
    box.addEventListener("change", filter);
    // A link to something that the filter hides turns the filter off.
    document.addEventListener("click", (event) => {
      const target = document.getElementById(linkAt(event)?.hash.slice(1));
      if (!target?.closest("[hidden]")) return;
      box.checked = false;
      filter();
    }, { capture: true });
  }

  // Theme

  // A page that is opened from a file may be denied storage, and then only forgets the choice.
  const withStorage = (action) => {
    try {
      return action(localStorage);
    } catch {
      return null;
    }
  };
  const stored = withStorage((storage) => storage.getItem("enhance-theme"));
  if (stored) root.dataset.theme = stored;
  theme.addEventListener("click", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    withStorage((storage) => storage.setItem("enhance-theme", root.dataset.theme));
  });
})();
