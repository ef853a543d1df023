// Each conflict, with a tree for each of its two readings.

/** A tree from its nodes in preorder. The rule that holds the dot stands out. */
function readingTree(nodes) {
  const open = [];
  const made = nodes.map(([depth, kind, symbol]) => {
    const node = kind === "dot" ? { label: "•", kind, children: [] } : symbolNode(symbol);
    open[depth - 1]?.children.push(node);
    if (kind === "dot" && depth > 0) open[depth - 1].kind += " current";
    open[depth] = node;
    return [node, kind];
  });
  for (const [node, kind] of made) {
    if (kind === "rule" && node.children.every((child) => child.kind === "dot")) node.children.unshift(emptyNode());
  }
  return open[0];
}

function example({ terminals: tokens, dot }) {
  const click = () => parseTokens(tokens, dot);
  return html("p", {}, html("span.rule", {}, rightSide(tokens, dot)), " ", html("button.more", { click }, "Step through"));
}

function readingFigure({ rule, shiftAt, tree, sentence }, isTaken) {
  const action = shiftAt === null ? "Reduce" : shiftAt === rules[rule].right.length ? "Accept" : "Shift";
  return html("figure", {},
    html("figcaption", {}, html(shiftAt === null ? "b.reduce" : "b.shift", {}, action), " ",
      ruleLine(rules[rule], shiftAt ?? rules[rule].right.length), isTaken && html("span.badge", {}, "the parser's choice")),
    html("div.picture", { tabindex: 0 }, tree.length > 0 && drawTrees([readingTree(tree)], false, `The tree if the parser is to ${action.toLowerCase()}`)),
    sentence && example(sentence));
}

/** The advice, in which lines of an edit begin with `+` or `-`. */
function remedyBox(remedy) {
  const line = (text) => (/^[+-] /.test(text) ? html(text[0] === "+" ? "div.good" : "div.error", {}, text) : html("div", {}, prose(text)));
  return html("div.remedy", {}, remedy.split("\n").map(line));
}

function conflictCard(index, isChosen) {
  const { state, terminal, group, headline, finding, remedy, readings } = lr.conflicts[index];
  const isFirst = lr.conflicts[index - 1]?.group !== group;
  const [taken] = cellsOf(state).get(terminal);
  const isTaken = ({ rule, shiftAt }) => (shiftAt === null ? taken.kind === "reduce" && taken.target === rule : taken.kind !== "reduce");
  const trees = () => html("div.halves", {}, readings.map((reading) => readingFigure(reading, isTaken(reading))));
  const place = [isFirst ? "In state " : "The same cause in state ", stateLink(state), " before ", symbolLink(terminal)];
  if (!isFirst) return html("section.card.further", entry(index), disclosure(place, trees, isChosen));
  return html("section.card.bad", entry(index), html("h3", {}, html("span", {}, prose(headline))),
    html("p", {}, place, ": ", prose(finding), "."), trees(), remedy && remedyBox(remedy));
}

function noConflicts() {
  const decided = sum(lr?.states.map(({ decisions }) => decisions.length) ?? []);
  return html("section.card", {}, html("h3.good", {}, "No conflicts"),
    html("p", {}, decided ? `Precedence decides ${count(decided, "cell")} of the table. Their states show how.` : `The grammar is ${METHODS[facts.algorithm]}.`));
}

const conflictsView = {
  title: "Conflicts",
  keys: range(parser.conflicts.length),
  draw(key) {
    if (conflictCount === 0) return noConflicts();
    const cards = (page) => page.map((index) => (lr ? conflictCard(index, index === key) : clashCard(index)));
    return [
      lr && figures([[lr.shiftReduce, "shift/reduce"], [lr.reduceReduce, "reduce/reduce"]]),
      ll?.loops && html("p.error", {}, "Left recursion remains behind something that can be empty, so a parse may never end."),
      paged("conflicts", this.keys, key, 100, cards),
    ];
  },
};
