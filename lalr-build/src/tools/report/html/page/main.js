// Shows the view that the address names, as `#view`, `#view/key` or `#view/rN` for a rule, and handles the keyboard.

const views = new Map(Object.entries({
  grammar: grammarView,
  symbols: symbolsView,
  ...(lr ? { states: statesView } : { rewritten: rewrittenView }),
  table: lr ? lrTableView : llTableView,
  bytes: bytesView,
  conflicts: conflictsView,
  parse: parseView,
}));
const main = document.querySelector("main");
const shown = { name: undefined, key: undefined };

function go(view, key) {
  location.hash = key === undefined ? view : `${view}/${key}`;
}

/** Shows the address. After Back or Forward, `visit` has how it was left. */
function route(visit) {
  const [wanted, part = ""] = location.hash.slice(1).split("/");
  const name = views.has(wanted) ? wanted : facts.input ? "parse" : "grammar";
  const view = views.get(name);
  const rule = /^r\d+$/.test(part) ? rules[part.slice(1)] : undefined;
  const number = rule ? view.keyOfSymbol?.(rule.left) : part;
  const key = view.keys.find((key) => String(key) === String(number));
  const entryAt = (key) => main.querySelector(`[data-key="${key}"]`);
  // The parse may have changed since, so it is drawn anew.
  const kept = view.show ? undefined : visit?.content;
  if (kept || name !== shown.name || !entryAt(key)) {
    views.get(shown.name)?.hide?.();
    replace(main, kept ?? view.draw(key));
    view.show?.();
    scrollTo(0, 0);
  }
  Object.assign(shown, { name, key });
  for (const tab of document.querySelectorAll("nav a")) tab.ariaCurrent = tab.hash === `#${name}` ? "page" : null;
  if (rule && !entryAt(part)) entryAt(key)?.querySelector(".alternatives > .more")?.click();
  const target = (rule && entryAt(part)) || entryAt(key);
  main.querySelector("[data-key].chosen")?.classList.remove("chosen");
  target?.classList.add("chosen");
  if (visit) resumeVisit(visit);
  else if (target) reveal(target);
}

function reveal(element) {
  if (element.matches(".further")) disclose(element.firstElementChild);
  element.focus({ preventScroll: true });
  const block = element.offsetHeight > innerHeight / 2 ? "start" : element.matches(".rule") ? "center" : "nearest";
  (element.querySelector(":scope > th") ?? element).scrollIntoView({ block });
}

function moveBy(offset) {
  const { keys } = views.get(shown.name);
  const next = keys[Math.max(keys.indexOf(shown.key) + offset, 0)];
  if (next === undefined) return;
  history.replaceState(history.state, "", `#${shown.name}/${next}`);
  route();
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

const showKeys = () => document.querySelector("dialog").showModal();

const KEYS = {
  ...Object.fromEntries([...views.keys()].map((name, at) => [at + 1, () => go(name)])),
  "/": () => (searchField.focus(), searchField.select()),
  "?": showKeys,
  j: () => moveBy(1),
  k: () => moveBy(-1),
  t: toggleTheme,
};

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog").open) return;
  if (event.target.matches("input:not([type=range]), select, textarea")) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  const action = views.get(shown.name).shortcuts?.[event.key] ?? KEYS[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

function tab([name, { title }], at) {
  const badge = name === "conflicts" && conflictCount > 0 && html("span.badge.bad", {}, conflictCount);
  return html("a", { href: `#${name}`, title: `${title} (${at + 1})` }, title, badge);
}

document.title = `${facts.name} · ${METHODS[facts.algorithm]}`;
replace(document.querySelector("h1"), html("span", {}, facts.name), html("span.badge", {}, METHODS[facts.algorithm]));
replace(document.querySelector("nav"), [...views].map(tab));
document.getElementById("theme").addEventListener("click", toggleTheme);
document.getElementById("help").addEventListener("click", showKeys);
addEventListener("keydown", onKey);
addEventListener("hashchange", () => {
  leaveVisit(main);
  route(enterVisit());
});
// A link to the address that is already shown changes nothing, but should still lead there.
addEventListener("click", ({ target }) => target.closest("a[href]")?.hash === location.hash && route());
route(enterVisit());
