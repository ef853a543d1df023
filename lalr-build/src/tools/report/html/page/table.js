// The parse table as textbooks print it.

function actionLink({ kind, target }) {
  switch (kind) {
    case "shift":
    case "goto":
      return html(`a.${kind}`, { href: `#table/${target}`, title: `State ${target}` }, kind === "shift" ? `s${target}` : target);
    case "reduce":
      return ruleLink(target);
    default:
      return html(`span.${kind}`, {}, kind === "accept" ? "acc" : "err");
  }
}

/** The first row and column stick, and would cover what gets the focus beside them. */
function uncoverFocus({ currentTarget: scroller, target }) {
  const { offsetWidth, offsetHeight } = scroller.querySelector("th");
  scroller.style.scrollPadding = `${offsetHeight + 4}px 0 0 ${offsetWidth + 4}px`;
  if (target.matches(":is(td, th + th) > :focus-visible")) target.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** `rows` are [key, title, cells by symbol]. Columns that are empty in all of them are left out. */
function matrix(rows, corner, drawAction) {
  const used = new Set(rows.flatMap(([, , cells]) => [...cells.keys()]));
  const columns = [...terminals, ...nonterminals].filter((symbol) => used.has(symbol));
  const firstGoto = columns.find((symbol) => !isTerminal(symbol));
  const why = (key, symbol) => html("a.why", { href: conflictHref(key, symbol), title: "Explain this conflict" }, "?");
  const cell = (key, actions = [], symbol) =>
    html(`td${actions.length > 1 ? ".bad" : ""}${symbol === firstGoto ? ".divide" : ""}`, {}, spaced(actions.map(drawAction)), actions.length > 1 && why(key, symbol));
  const title = (symbol) => html(symbol === firstGoto ? "th.divide" : "th", { scope: "col" }, symbolLink(symbol));
  const row = ([key, name, cells]) =>
    html("tr", entry(key), html("th", { scope: "row" }, name), columns.map((symbol) => cell(key, cells.get(symbol), symbol)));
  return html("div.scroll", { tabindex: 0, focusin: uncoverFocus }, html(columns.length > 24 ? "table.matrix.dense" : "table.matrix", {},
    html("thead", {}, html("tr", {}, html("th", {}, corner), columns.map(title))), html("tbody", {}, rows.map(row))));
}

/** A table, and beside it what the numbers in its cells stand for. */
function withLegend(table, numbers, draw, href) {
  const line = (number) => html("div.rule", {}, html("a.number", { href: href(number) }, number), draw(number));
  const sorted = [...new Set(numbers)].sort((low, high) => low - high);
  return html("div.beside", {}, table, sorted.length > 0 && html("section.card", {}, some(sorted, line, 40)));
}

const lrTableView = lr && {
  title: "Table",
  keys: range(lr.states.length),
  draw(key) {
    const rows = (page) => withLegend(
      matrix(page.map((id) => [id, stateLink(id), cellsOf(id)]), "State", actionLink),
      page.flatMap((id) => lr.states[id].reductions.map(([rule]) => rule)),
      (rule) => ruleLine(rules[rule]), ruleHref);
    return [
      heading("Action and goto", html("b.shift", {}, "s4"), " shifts and goes to state 4. ", html("b.reduce", {}, "r2"),
        " reduces by rule 2. In a cell with a conflict, the parser takes the first action, and ? explains."),
      paged("table", this.keys, key, 50, rows),
    ];
  },
};
