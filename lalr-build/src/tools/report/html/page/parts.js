// The pieces that views are made of. Text only ever becomes a text node or an attribute's value.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== undefined && child !== null && child !== false) element.append(child);
  }
  return element;
}

/** An element. `selector` is its tag and classes, as in "div.card.wide". A function is a listener. */
function html(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), { class: classes.join(" ") || undefined, ...attributes }, children);
}

const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const replace = (element, ...children) => {
  element.replaceChildren();
  return fill(element, {}, children);
};

const spaced = (nodes) => nodes.flatMap((node, at) => (at ? [" ", node] : [node]));
const quiet = (...children) => html("span.quiet", {}, children);
const heading = (title, ...remark) => [html("h2", {}, title), remark.length > 0 && html("p.quiet", {}, remark)];

/** Wording from the generator, in which `backticks` mark code. */
const prose = (text) => text.split(/`([^`'][^`]*)`/).map((part, at) => (at % 2 ? html("code", {}, part) : part));

const symbolHref = (symbol) => (symbols[symbol].diagram ? `#grammar/${ownNumber(symbol)}` : `#symbols/${symbol}`);
const symbolClass = (symbol) => (isTerminal(symbol) ? "token" : "name");

function symbolLink(symbol) {
  const href = symbols[symbol].isAdded ? undefined : symbolHref(symbol);
  return html(`a.${symbolClass(symbol)}`, { href }, nameOf(symbol));
}

const stateLink = (id) => html("a.state", { href: `#states/${id}`, title: `State ${id}` }, id);
/** A rule of EBNF or of a mid-rule action has no card, and is listed among the symbols. */
const ruleHref = (rule) => `#${symbols[rules[rule].left].diagram ? "grammar" : "symbols"}/r${rule}`;
const ruleLink = (rule) => html("a.reduce", { href: ruleHref(rule), title: ruleText(rules[rule]) }, `r${rule}`);

/** Where the first conflict of each cell is listed, by the cell's state or goal and its terminal. */
const conflictPlaces = once(() =>
  new Map((lr ?? ll).conflicts.map(({ state, goal, terminal }, index) => [`${state ?? goal} ${terminal}`, index]).reverse()));
const conflictHref = (row, terminal) => `#conflicts/${conflictPlaces().get(`${row} ${terminal}`)}`;

const epsilon = () => html("span.empty", { title: "Nothing" }, "ε");

/** The first few of many nodes, and a button for the rest. */
function some(items, draw, most = 24) {
  if (items.length <= most + 2) return spaced(items.map(draw));
  const click = () => more.replaceWith(html("span", {}, spaced(items.slice(most).map(draw))));
  const more = html("button.more", { click }, `${items.length - most} more`);
  return spaced([...items.slice(0, most).map(draw), more]);
}

const symbolSet = (members, hasEmpty = false) =>
  html("span.set", {}, hasEmpty && [epsilon(), " "], some(members, symbolLink));

function rightSide(right, dot) {
  const parts = right.map(symbolLink);
  if (dot !== undefined) parts.splice(dot, 0, html("span.dot", {}, "•"));
  return parts.length ? spaced(parts) : epsilon();
}

const ruleLine = ({ left, right }, dot) =>
  html("span.rule", {}, symbolLink(left), quiet(` ${facts.sign} `), rightSide(right, dot));

const terms = (entries) =>
  html("dl", {}, entries.filter(Boolean).map(([term, ...value]) => [html("dt", {}, term), html("dd", {}, value)]));

const dataTable = (titles, rows) =>
  html("table.data", {}, html("thead", {}, html("tr", {}, titles.map((title) => html("th", {}, title)))), html("tbody", {}, rows));

/** A row of a `dataTable` whose cells stand one below the other, each with its title, on a narrow screen. */
const stackingRow = (key, titles, cells) =>
  html("tr.stacking", entry(key), cells.map((cell, at) => html("td", { "data-title": at > 0 && titles[at] }, cell)));

/** A disclosure whose content is made when it is first opened. */
function disclosure(summary, draw) {
  const details = html("details", { toggle: once(() => fill(details, {}, [draw()])) }, html("summary", {}, summary));
  return details;
}

/** The browser would send `toggle` only later, when the page has been scrolled without the content. */
function disclose(details) {
  details.open = true;
  details.dispatchEvent(new Event("toggle"));
}

/** The attributes of an element that the address `#view/key` leads to. */
const entry = (key) => ({ "data-key": key, tabindex: -1 });

/** The page of `keys` that holds `key`, with links to the others above and below it. */
function paged(view, keys, key, size, draw, label = String) {
  const page = Math.floor(Math.max(keys.indexOf(key), 0) / size);
  const content = draw(keys.slice(page * size, (page + 1) * size));
  if (keys.length <= size) return content;
  const firsts = keys.filter((_, at) => at % size === 0);
  const turn = (to, text) => html("a.button", { href: to in firsts && `#${view}/${firsts[to]}` }, text);
  const change = ({ target }) => go(view, firsts[target.selectedIndex]);
  const option = (first, at) => {
    const last = keys[Math.min((at + 1) * size, keys.length) - 1];
    return html("option", { selected: at === page && "" }, `${label(first)} – ${label(last)}`);
  };
  const pager = () =>
    html("div.pager", {}, turn(page - 1, "‹ Previous"),
      html("select", { change, "aria-label": "Page" }, firsts.map(option)), turn(page + 1, "Next ›"));
  return [pager(), content, pager()];
}

const figures = (entries) =>
  html("div.figures", {}, entries.filter(Boolean).map(([value, label, href, tone = ""]) =>
    html("a", { href, class: tone }, html("b", {}, value.toLocaleString("en")), label)));
