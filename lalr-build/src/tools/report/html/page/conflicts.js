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

/** A sentence, and a button that steps through it and takes `action` in the `conflict`. */
function example(sentence, conflict, action) {
  const click = () => parseExample(sentence, conflict, action);
  return [html("span.rule", {}, rightSide(sentence.terminals, sentence.dot)), " ", html("button.more", { click }, "Step through")];
}

function readingFigure({ rule, shiftAt, tree, sentence }, conflict) {
  const choices = cellsOf(conflict.state).get(conflict.terminal);
  const choice = choices.find(({ kind, target }) => (shiftAt === null ? kind === "reduce" && target === rule : kind !== "reduce"));
  const isTaken = choice === choices[0];
  const action = shiftAt === null ? "Reduce" : shiftAt === rules[rule].right.length ? "Accept" : "Shift";
  return html("figure", {},
    html("figcaption", {}, html(shiftAt === null ? "b.reduce" : "b.shift", {}, action), " ",
      ruleLine(rules[rule], shiftAt ?? rules[rule].right.length), isTaken && html("span.badge", {}, "the parser's choice")),
    html("div.picture", { tabindex: 0 }, tree.length > 0 && drawTrees([readingTree(tree)], false, `The tree if the parser is to ${action.toLowerCase()}`)),
    sentence && html("p", {}, example(sentence, conflict, choice)));
}

/** The advice, in which lines of an edit begin with `+` or `-`. */
function remedyBox(remedy) {
  const line = (text) => (/^[+-] /.test(text) ? html(text[0] === "+" ? "div.good" : "div.error", {}, text) : html("div", {}, prose(text)));
  return html("div.remedy", {}, remedy.split("\n").map(line));
}

/** For each cause, the places of its conflicts. */
const causes = once(() => [...Map.groupBy(range(parser.conflicts.length), (index) => parser.conflicts[index].group).values()]);

/** The first conflict of a cause, or of a page, is shown in full. */
function conflictCard(index, isFirst) {
  const conflict = lr.conflicts[index];
  const { state, terminal, group, headline, finding, consequence, lost, remedy, pairs: [best, ...others] } = conflict;
  const both = (readings) => html("div.halves", {}, readings.map((reading) => readingFigure(reading, conflict)));
  const trees = () => [
    both(best),
    others.length > 0 && disclosure(`${count(others.length, "other rule")} can shift the token too`, () => others.map(both)),
    consequence && html("p", {}, "But ", prose(consequence), "."),
    lost && html("p.lost", {}, "The parser's choice loses this sentence: ", example(lost, conflict, cellsOf(state).get(terminal)[0])),
  ];
  const place = [isFirst ? "In state " : "The same cause in state ", stateLink(state), " before ", symbolLink(terminal)];
  if (!isFirst) return html("section.card.further", entry(index), disclosure(place, trees));
  return html("section.card.bad", entry(index),
    html("h3", {}, html("span", {}, prose(headline)), html("span.badge.bad", {}, count(causes()[group].length, "conflict"))),
    html("p", {}, place, ": ", prose(finding), "."), trees(), remedy && remedyBox(remedy));
}

function causeList() {
  const line = (places) => html("li", {},
    html("span.number", {}, places.length), html("a", { href: `#conflicts/${places[0]}` }, prose(lr.conflicts[places[0]].headline)));
  return causes().length > 1 && html("section.card", {}, html("ol.causes", {}, some(causes(), line, 15)));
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
    const isFirst = (index, at) => at === 0 || parser.conflicts[index - 1].group !== parser.conflicts[index].group;
    const cards = (page) => page.map((index, at) => (lr ? conflictCard : clashCard)(index, isFirst(index, at)));
    return [
      lr && [
        figures([[lr.shiftReduce, "shift/reduce"], [lr.reduceReduce, "reduce/reduce"], [causes().length, causes().length === 1 ? "cause" : "causes"]]),
        causeList(),
      ],
      ll?.loops && html("p.error", {}, "Left recursion remains behind something that can be empty, so a parse may never end."),
      paged("conflicts", this.keys, key, 100, cards),
    ];
  },
};
