// Shows the view that the address names, as `#view` or `#view/key`, and handles the keyboard.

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

function route() {
  const [wanted, number] = location.hash.slice(1).split("/");
  const name = views.has(wanted) ? wanted : facts.input ? "parse" : "grammar";
  const view = views.get(name);
  const key = view.keys.find((key) => String(key) === number);
  const target = () => main.querySelector(`[data-key="${key}"]`);
  if (name !== shown.name || !target()) {
    views.get(shown.name)?.hide?.();
    replace(main, view.draw(key));
    view.show?.();
    scrollTo(0, 0);
  }
  Object.assign(shown, { name, key });
  for (const tab of document.querySelectorAll("nav a")) tab.ariaCurrent = tab.hash === `#${name}` ? "page" : null;
  main.querySelector("[data-key].chosen")?.classList.remove("chosen");
  if (key !== undefined) reveal(target());
}

function reveal(element) {
  element.classList.add("chosen");
  element.querySelector(":scope > details")?.setAttribute("open", "");
  element.focus({ preventScroll: true });
  const block = element.offsetHeight > innerHeight / 2 ? "start" : "nearest";
  (element.querySelector(":scope > th") ?? element).scrollIntoView({ block });
}

function moveBy(offset) {
  const { keys } = views.get(shown.name);
  const next = keys[Math.max(keys.indexOf(shown.key) + offset, 0)];
  if (next === undefined) return;
  history.replaceState(null, "", `#${shown.name}/${next}`);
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
  if (event.target.matches("input:not([type=range]), select")) {
    if (event.key === "Escape" || (event.key === "Enter" && event.target.id === "tokens")) event.target.blur();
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
addEventListener("hashchange", route);
// A link to the address that is already shown changes nothing, but should still lead there.
addEventListener("click", ({ target }) => target.closest("a[href]")?.hash === location.hash && route());
route();
