// Finds symbols, rules, states and conflicts.

const MOST_RESULTS = 30;
const searchField = document.getElementById("search");
const results = document.getElementById("results");

/** What can be found: [kind, label, address, the texts that it is known by]. */
const findable = once(() => {
  const known = (symbol) => [nameOf(symbol), nameOf(symbol).replace(/^[<'"]+(.+?)[>'"]+$/, "$1"), symbols[symbol].text, symbols[symbol].identifier];
  return [
    ...written.map((symbol) => ["nonterminal", nameOf(symbol), symbolHref(symbol), known(symbol)]),
    ...terminals.map((symbol) => ["token", nameOf(symbol), symbolHref(symbol), known(symbol)]),
    ...(lr?.states ?? []).map((_, id) => ["state", `State ${id}`, `#states/${id}`, [`${id}`, `s${id}`, `state ${id}`]]),
    ...rules.flatMap((rule, id) => symbols[rule.left].isAdded ? [] : [[`rule ${id}`, ruleText(rule), ruleHref(id), [ruleText(rule), `r${id}`, `rule ${id}`]]]),
    ...goals.map(({ name }, goal) => ["rewritten", name, `#rewritten/${goal}`, [name]]),
    ...(lr?.conflicts ?? []).map(({ headline }, index) => ["conflict", headline, `#conflicts/${index}`, [headline]]),
  ].map(([kind, label, href, texts]) => ({ kind, label, href, texts: texts.filter(Boolean).map((text) => text.toLowerCase()) }));
});

/** Whole names first, then beginnings, then parts. */
function find(query) {
  const wanted = wordsOf(query.toLowerCase()).join(" ");
  const tests = [(text) => text === wanted, (text) => text.startsWith(wanted), (text) => text.includes(wanted)];
  const matching = (test, rank) => findable().filter(({ kind, texts }) => (rank === 0 || kind !== "state") && texts.some(test));
  const [exact, ...others] = tests.map(matching);
  const isName = ({ kind }) => kind === "nonterminal" || kind === "token";
  return wanted ? [...new Set([...exact, ...others.flat().filter(isName), ...others.flat()])] : [];
}

function showResults(isShown) {
  results.hidden = !isShown;
  searchField.setAttribute("aria-expanded", isShown);
}

const options = () => [...results.querySelectorAll("a")];
const chosenResult = () => options().findIndex((option) => option.ariaSelected === "true");

function chooseResult(at) {
  const all = options();
  const chosen = all.at(at % all.length);
  all.forEach((option) => (option.ariaSelected = option === chosen));
  searchField.setAttribute("aria-activedescendant", chosen?.id ?? "");
  chosen?.scrollIntoView({ block: "nearest" });
}

function search() {
  const found = find(searchField.value);
  const option = ({ kind, label, href }, at) =>
    html("a", { href, id: `result-${at}`, role: "option", tabindex: -1, click: () => searchField.blur() }, html("code", {}, label), quiet(kind));
  const rest = found.length === 0 ? "Nothing found" : found.length > MOST_RESULTS && `${found.length - MOST_RESULTS} more`;
  replace(results, found.slice(0, MOST_RESULTS).map(option), rest && html("p.quiet", {}, rest));
  showResults(searchField.value.trim() !== "");
  chooseResult(0);
}

const SEARCH_KEYS = {
  ArrowDown: () => chooseResult(chosenResult() + 1),
  ArrowUp: () => chooseResult(chosenResult() - 1),
  Enter: () => options()[chosenResult()]?.click(),
};

fill(searchField, {
  input: search,
  focus: search,
  blur: () => showResults(false),
  keydown(event) {
    if (!Object.hasOwn(SEARCH_KEYS, event.key) || event.isComposing) return;
    event.preventDefault();
    SEARCH_KEYS[event.key]();
  },
}, []);
// A press on a result must not take the focus, or the list would close before the click.
results.addEventListener("mousedown", (event) => event.preventDefault());
