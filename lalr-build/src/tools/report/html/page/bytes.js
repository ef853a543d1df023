// The table as it ships, and where its bytes go.

const PURPOSES = {
  index: "where each row starts",
  offsets: "where each row lies over the others",
  symbols: "each entry's symbol",
  kinds: "each entry's kind",
  targets: "each entry's target",
  parents: "the row that has the entries which a row lacks",
  lengths: "each reduction's length",
  lefts: "each reduction's left side",
  gotos: "each nonterminal's default goto",
  defaults: lr ? "each state's default reduction" : "the right side that is empty, or the only one",
  code: "the right sides, one after another",
  codes: "each token's symbol",
};

const shipped = Object.fromEntries(parser.arrays.map(({ name, values }) => [name, values]));

function byteShares() {
  const colour = (at) => `background: var(--series-${at % 8})`;
  const part = (array, at) =>
    html("span", { style: `${colour(at)}; flex: ${arrayBytes(array)}`, title: `${array.name}: ${count(arrayBytes(array), "byte")}` });
  const row = (array, at) => html("tr", {},
    html("td", {}, disclosure([html("i.swatch", { style: colour(at) }), html("code", {}, array.name)],
      () => html("div.values", { tabindex: 0 }, array.values.join(" ")))),
    html("td", {}, PURPOSES[array.name]),
    [`${array.values.length.toLocaleString("en")} × ${array.width}`, arrayBytes(array).toLocaleString("en"),
      `${Math.round((100 * arrayBytes(array)) / tableBytes)}%`].map((figure) => html("td.figure", {}, figure)));
  return html("section.card", {}, html("h3", {}, count(tableBytes, "byte"), lr && quiet(`in the ${lr.layout} layout`)),
    html("div.shares", {}, parser.arrays.map(part)),
    dataTable(["Array", "Holds", "Elements", "Bytes", "Share"], parser.arrays.map(row)),
    parser.lexerBytes !== null && html("p.quiet", {}, `The lexer's tables take another ${count(parser.lexerBytes, "byte")}.`));
}

function layoutSizes() {
  const most = largest(lr.sizes.map(([, bytes]) => bytes));
  const bar = ([name, bytes]) => [name, html(name === lr.layout ? "span.bar.chosen" : "span.bar", { style: `width: ${(75 * bytes) / most}%` }), " ", bytes.toLocaleString("en")];
  return html("section.card.sizes", {}, html("h3", {}, "Bytes in each layout"), terms(lr.sizes.map(bar)),
    html("p.quiet", {}, "The full matrix has a cell for every state and symbol, each as narrow as can be."));
}

/** The symbols of the plain layout by their codes, which count from 1. */
const plainSymbols = once(() => {
  const byCode = [undefined, ...nonterminals];
  shipped.codes.forEach((code, terminal) => (byCode[code] = terminal));
  return byCode;
});

function plainRow(row) {
  const [from, to] = shipped.index.slice(row, row + 2);
  const cell = (number) => {
    const [kind, letter] = [["goto", "G"], ["shift", "S"], ["reduce", "R"], ["accept", "A"], ["error", "E"]][shipped.kinds[number - 1]];
    return [number, nameOf(plainSymbols()[shipped.symbols[number - 1]]), kind, `${letter} ${shipped.targets[number - 1]}`];
  };
  return { title: row + 1, cells: range(to - from, from).map(cell) };
}

/** A column of gotos has no name of its own, but the rules that lead to it have. */
const gotoNames = once(() => {
  const names = shipped.gotos.map(() => new Set());
  shipped.lefts.forEach((column, reduction) => names[column].add(nameOf(rules[lr.format.rules[reduction]].left)));
  return names.map((set) => [...set].join(", ") || "goto");
});

/** What a number stands for in the compact format, as a class and in words. */
function meaning(target) {
  const { firstDefault, firstForced, firstReduce, accept, rules: reduced } = lr.format;
  const rule = `r${reduced[target - firstDefault]}`;
  if (target < firstForced) return ["shift", `row ${target}`];
  if (target < firstReduce) return ["shift", `push, ${rule}`];
  if (target < accept) return ["reduce", rule];
  return [["accept", "accept"], ["error", "error"], ["goto", "default"]][target - accept];
}

/** The place and symbol of each entry. Under `fast`, a goto lies in its nonterminal's row. */
function compactPlaces(row) {
  const { index, offsets, symbols: keys } = shipped;
  if (index) return range(index[row + 1] - index[row], index[row]).map((place) => [place, keys[place]]);
  const { firstNonterminal, nonterminalsInRows, firstColumn } = lr.format;
  const find = (from, key, symbol) => (keys[offsets[from] + key] === key ? [[offsets[from] + key, symbol]] : []);
  return [
    ...range(firstNonterminal).flatMap((terminal) => find(row, terminal, terminal)),
    ...range(nonterminalsInRows).flatMap((left) => find(firstColumn + left, row, firstNonterminal + left)),
  ];
}

function compactRow(row) {
  const { firstChild, firstNonterminal, firstDefault, firstReduce, rules: reduced } = lr.format;
  const cell = ([place, symbol]) => {
    const name = symbol < firstNonterminal ? nameOf(symbol) : gotoNames()[symbol - firstNonterminal];
    return [place, name, ...meaning(shipped.targets[place])];
  };
  const parent = shipped.parents?.[row - firstChild];
  const otherwise = [
    parent !== undefined && html("a", { href: `#bytes/${parent}` }, `then as row ${parent}`),
    row >= firstDefault && row < firstReduce && html("span", {}, `else r${reduced[row - firstDefault]}`),
  ];
  return { title: row, cells: compactPlaces(row).map(cell), otherwise };
}

function packedRow(row) {
  const { title, cells, otherwise = [] } = ll ? predictiveRow(row) : lr.format ? compactRow(row) : plainRow(row);
  const cell = ([place, name, kind, target]) =>
    html("span.cell", {}, html("small", {}, place), html("span", {}, name), html(`b.${kind}`, {}, target));
  return html("tr", entry(row), html("th", { scope: "row" }, title),
    html("td", {}, some(cells, cell, 40), html("span.otherwise", {}, otherwise)));
}

function rowsRemark() {
  if (ll) return "The cells that come from FIRST, row after row. Each shows its place, its token and its production.";
  return lr.format
    ? "What differs from a default, row after row. Each entry shows its place, its symbol and its target. Rows are numbered anew, and a state that only reduces needs none."
    : "The cells that are not empty, row after row. As in Kokol and Žumer's paper, entries, states and rules count from 1, so each is one more than in the other views.";
}

const bytesView = {
  title: "Bytes",
  keys: range(shipped.index ? shipped.index.length - 1 : lr.format.firstColumn),
  draw(key) {
    return [
      html("div.halves.wide", {}, byteShares(), lr && layoutSizes()),
      heading("The linearised table", rowsRemark()),
      paged("bytes", this.keys, key, 50, (page) => dataTable(["Row", "Entries"], page.map(packedRow))),
    ];
  },
};
