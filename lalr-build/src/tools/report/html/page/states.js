// The states of an LR automaton, with links both ways.

/** For each state, those with a transition to it. States are numbered breadth first, so the first
 * lies on a shortest path. */
const predecessors = once(() => {
  const all = lr.states.map(() => []);
  lr.states.forEach((state, id) => transitions(state).forEach(([, target]) => all[target].push(id)));
  return all;
});

function shortestPath(id) {
  const path = [];
  for (let at = id; at >= facts.starts.length; at = predecessors()[at][0]) {
    const [rule, dot] = lr.states[at].kernel[0];
    path.push(rules[rule].right[dot - 1]);
  }
  return path.reverse();
}

/** The rules that the kernel's items predict. */
function closure(kernel) {
  const wanted = new Set(kernel.map(([rule, dot]) => rules[rule].right[dot]));
  const predicted = [];
  for (const symbol of wanted) {
    for (const rule of rulesOf[symbol] ?? []) {
      predicted.push(rule);
      wanted.add(rules[rule].right[0]);
    }
  }
  return predicted;
}

const itemLine = ([rule, dot]) => html("div", {}, ruleLine(rules[rule], dot));

function stateActions(id) {
  const state = lr.states[id];
  const move = ([symbol, target]) => html("span.move", {}, symbolLink(symbol), quiet("→"), stateLink(target));
  const moves = (title, list) => list.length > 0 && [title, some(pairs(list), move, 16)];
  const reduction = ([rule, lookahead]) => (lists[lookahead].length > 0 || rule === state.default) && [
    "Reduce", ruleLink(rule), " ", ruleLine(rules[rule]), html("br", {}), quiet("on "), some(lists[lookahead], symbolLink, 12),
    rule === state.default && quiet(" and by default"),
  ];
  const decision = ([terminal, rule, choice]) => html("span.move", {}, symbolLink(terminal),
    quiet(choice === "reduce" ? "reduce" : `${choice}, not`), ruleLink(rule));
  const conflict = ([terminal]) => html("a.token.bad", { href: conflictHref(id, terminal) }, nameOf(terminal));
  return terms([
    state.conflicts.length > 0 && ["Conflict", some(state.conflicts, conflict)],
    state.accepts && ["Accept", quiet("on "), symbolLink(facts.end)],
    moves("Shift", lists[state.shifts]),
    moves("Goto", lists[state.gotos]),
    ...state.reductions.map(reduction),
    state.decisions.length > 0 && ["Precedence", some(state.decisions, decision, 4)],
    predecessors()[id].length > 0 && ["From", some(predecessors()[id], stateLink, 12)],
  ]);
}

function stateCard(id) {
  const { kernel, conflicts } = lr.states[id];
  const [path, predicted] = [shortestPath(id), closure(kernel)];
  const reached = path.length ? `after ${path.length > 8 ? "… " : ""}${path.slice(-8).map(nameOf).join(" ")}` : "at the start";
  return html(conflicts.length ? "section.card.bad" : "section.card", entry(id),
    html("h3", {}, html("a", { href: `#states/${id}` }, `State ${id}`), quiet(reached), html("a.aside", { href: `#table/${id}` }, "row")),
    html("div.items", {}, some(kernel, itemLine, 10),
      predicted.length > 0 && disclosure(count(predicted.length, "predicted item"), () => predicted.map((rule) => itemLine([rule, 0])))),
    stateActions(id));
}

const statesView = lr && {
  title: "States",
  keys: range(lr.states.length),
  draw(key) {
    return paged("states", this.keys, key, 50, (page) => html("div.grid", {}, page.map(stateCard)));
  },
};
