// The views of a top-down parser. A goal is a nonterminal of the rewritten grammar. An item of a
// right side is a { symbol }, a { goal }, or the marker of a { rule }.

const goals = ll?.goals ?? [];
/** Productions count from 1, goal by goal. */
const productions = [undefined];
goals.forEach((info, goal) => {
  info.numbers = info.rights.map((right) => productions.push({ goal, right }) - 1);
  info.cells = new Map(info.row.map(([terminal, cell]) => [terminal, cell.map((at) => info.numbers[at])]));
});

const goalLink = (goal) => html("a.name", { href: `#rewritten/${goal}` }, goals[goal].name);
const itemText = ({ symbol, goal, rule }) => symbols[symbol]?.name ?? goals[goal]?.name ?? `{${rule}}`;

function itemLink(item) {
  if (item.symbol !== undefined) return symbolLink(item.symbol);
  if (item.goal !== undefined) return goalLink(item.goal);
  return html("a.marker", { href: ruleHref(item.rule), title: ruleText(rules[item.rule]) }, itemText(item));
}

function productionLine(number) {
  const { goal, right } = productions[number];
  return html("span.rule", {}, goalLink(goal), quiet(` ${facts.sign} `), right.length ? spaced(right.map(itemLink)) : epsilon());
}

/** The nodes for a right side's items, of which a marker has none, and the children that they make. */
function expansion(right) {
  const nodeOf = (item) => item.rule !== undefined ? undefined
    : { label: itemText(item), kind: item.goal === undefined ? "token" : "name", children: [] };
  const nodes = right.map(nodeOf);
  return { nodes, children: nodes.some(Boolean) ? nodes.filter(Boolean) : [emptyNode()] };
}

function goalCard(goal) {
  const { numbers, first, follow, nullable, gives } = goals[goal];
  const line = (number) => html("div.rule", {}, html("span.number", {}, number), productionLine(number));
  return html("section.card", entry(goal),
    html("h3", {}, goalLink(goal), html("a.aside", { href: `#table/${goal}` }, "row")),
    html("div.items", {}, some(numbers, line, 12)),
    terms([["FIRST", symbolSet(lists[first], nullable)], ["FOLLOW", symbolSet(lists[follow])], ["Finishes", symbolLink(gives)]]));
}

const goalName = (goal) => goals[goal].name;

const rewrittenView = {
  title: "Rewritten",
  keys: range(goals.length),
  draw(key) {
    return [
      heading("The grammar, rewritten for LL(1)", "Left recursion is removed and common prefixes are factored. ",
        html("span.marker", {}, "{2}"), " is where the action of rule 2 runs."),
      paged("rewritten", this.keys, key, 50, (page) => html("div.grid", {}, page.map(goalCard)), goalName),
    ];
  },
};

const llTableView = {
  title: "Table",
  keys: range(goals.length),
  draw(key) {
    const link = (number) => {
      const { goal, right } = productions[number];
      return html("a", { href: `#rewritten/${goal}`, title: right.map(itemText).join(" ") || "ε" }, number);
    };
    const rows = (page) => withLegend(
      matrix(page.map((goal) => [goal, goalLink(goal), goals[goal].cells]), "", link),
      page.flatMap((goal) => goals[goal].numbers),
      productionLine, (number) => `#rewritten/${productions[number].goal}`);
    return [
      heading("The LL(1) table", "The production to expand by, for each nonterminal and next token."),
      paged("table", this.keys, key, 50, rows, goalName),
    ];
  },
};

function predictiveRow(row) {
  const [from, to] = shipped.index.slice(row, row + 2);
  const cell = (place) => {
    const [goal, alternative] = ll.positions[shipped.targets[place]];
    return [place, nameOf(shipped.symbols[place]), "goto", goals[goal].numbers[alternative]];
  };
  return { title: goalLink(ll.packedGoals[row]), cells: range(to - from, from).map(cell) };
}

function clashCard(index, isFirst) {
  const { goal, terminal, notes, remedy } = ll.conflicts[index];
  const rivals = goals[goal].cells.get(terminal);
  const figure = (number) => {
    const root = { label: goalName(goal), kind: "name current", children: expansion(productions[number].right).children };
    return html("figure", {}, html("figcaption", {}, html("b.goto", {}, `Expand ${number} `), productionLine(number)),
      html("div.picture", { tabindex: 0 }, drawTrees([root], false, `The tree of production ${number}`)));
  };
  const trees = () => html("div.halves", {}, some(rivals, figure, 4));
  const title = ["before ", symbolLink(terminal), `, ${rivals.length} productions of `, goalLink(goal), " fit"];
  return !isFirst
    ? html("section.card.further", entry(index), disclosure(["Also ", title], trees))
    : html("section.card.bad", entry(index), html("h3", {}, html("span", {}, "Not LL(1): ", title)),
      notes?.map((note) => html("p.note", {}, prose(note))), trees(), remedy && remedyBox(remedy));
}
