// Syntax colour, tabs and copy buttons. Without them, every example is still there as plain text.
(() => {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // Syntax colour

  const STRING = /"(?:[^"\\\n]|\\.)*"/;
  const QUOTED = /'[^'\n]*'/;
  const NUMBER = /(?<![\w.-])(?:-?\d[\d_.]*|true|false|null)(?![\w-])/;
  const CODE = [
    ["comment", /\/\/.*/],
    ["string", STRING],
    ["keyword", /\b(?:as|const|else|enum|fn|for|if|impl|in|let|match|mut|pub|return|struct|use|while)\b|\w+(?= \{)/],
    ["key", /\b\w+(?=\(| [+-]?= )/],
    ["number", NUMBER],
  ];
  // The kinds of token in each language. Where two match at one position, the first wins.
  const TOKENS = {
    toml: [
      ["comment", /#.*/],
      ["table", /^\[.*\]$/],
      ["key", /(?:[\w.<>-]|"[^"\n]*")+(?= *=)/],
      ["string", STRING],
      ["string", QUOTED],
      ["number", NUMBER],
    ],
    yaml: [
      ["comment", /(?<!\S)#.*/],
      ["key", /(?:\w[\w.-]*|"[^"\n]*")(?=:(?: |$))/],
      ["string", STRING],
      ["number", NUMBER],
      ["string", /[\w/][^,\]}\n]*/],
    ],
    json: [["key", /"(?:[^"\\\n]|\\.)*"(?=:)/], ["string", STRING], ["number", NUMBER]],
    shell: [
      ["keyword", /(?<!\S)--?[a-z][\w-]*/],
      ["string", QUOTED],
      ["key", /[\w.<>-]+(?=\+?=)/],
      ["string", /(?<==)[^\s']+/],
    ],
    rust: CODE,
    rhai: CODE,
  };

  function colour(code) {
    const language = code.className.replace("language-", "");
    if (!Object.hasOwn(TOKENS, language)) return;
    const tokens = TOKENS[language];
    const anyToken = new RegExp(tokens.map(([, pattern]) => `(${pattern.source})`).join("|"), "gm");
    const text = code.textContent;
    const parts = [];
    let done = 0;
    for (const found of text.matchAll(anyToken)) {
      const [kind] = tokens[found.slice(1).findIndex((group) => group !== undefined)];
      parts.push(text.slice(done, found.index), make("span", { className: `t-${kind}`, textContent: found[0] }));
      done = found.index + found[0].length;
    }
    code.replaceChildren(...parts, text.slice(done));
  }

  // Copy buttons

  function copyButton(findCode) {
    const button = make("button", { type: "button", className: "copy", textContent: "Copy", ariaLive: "polite" });
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(findCode().textContent);
        button.textContent = "Copied";
      } catch {
        // A page that is served over plain HTTP has no access to the clipboard.
        getSelection().selectAllChildren(findCode());
        button.textContent = "Selected";
      }
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
    return button;
  }

  // Tabs

  // For each example, a function that shows the syntax with this label, if the example has it.
  const switches = [];

  function chooseEverywhere(tab) {
    // The examples above change their heights, so keep this one where it is on the screen.
    const before = tab.getBoundingClientRect().top;
    for (const show of switches) show(tab.textContent);
    scrollBy(0, tab.getBoundingClientRect().top - before);
    tab.focus({ preventScroll: true });
  }

  function makeTabs(list) {
    const labels = [...list.querySelectorAll("dt")].map((term) => term.textContent);
    const panels = [...list.querySelectorAll("pre")];
    const tabs = labels.map((textContent) => make("button", { type: "button", role: "tab", textContent }));
    const show = (label) => {
      if (!labels.includes(label)) return;
      tabs.forEach((tab, position) => {
        const isChosen = labels[position] === label;
        Object.assign(tab, { ariaSelected: String(isChosen), tabIndex: isChosen ? 0 : -1 });
        panels[position].hidden = !isChosen;
      });
    };
    tabs.forEach((tab, position) => {
      Object.assign(panels[position], { role: "tabpanel", ariaLabel: labels[position] });
      tab.addEventListener("click", () => chooseEverywhere(tab));
      tab.addEventListener("keydown", (event) => {
        if (event.key === "ArrowRight") chooseEverywhere(tabs[(position + 1) % tabs.length]);
        if (event.key === "ArrowLeft") chooseEverywhere(tabs.at(position - 1));
      });
    });
    show(labels[0]);
    switches.push(show);

    const tabList = make("div", { role: "tablist", ariaLabel: "Syntax" });
    tabList.append(...tabs);
    const bar = make("div", { className: "bar" });
    bar.append(tabList, copyButton(() => panels.find((panel) => !panel.hidden)));
    const example = make("div", { className: "example" });
    example.append(bar, ...panels);
    list.replaceWith(example);
  }

  document.querySelectorAll("pre > code").forEach(colour);
  document.querySelectorAll(".usage").forEach(makeTabs);
  for (const code of document.querySelectorAll(".prose pre > code")) code.after(copyButton(() => code));
})();
