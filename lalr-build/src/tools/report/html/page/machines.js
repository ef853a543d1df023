// Runs the page's own table on tokens. A configuration is { stack, read }, and a stack is a linked
// list, so every step can keep its own.

/** A longer run is cut off. That also ends one that would reduce for ever. */
const MOST_STEPS = 5000;

const lrMachine = {
  isBottomUp: true,
  start: (start) => ({ stack: { state: start }, read: 0 }),

  /** The actions that the table has for the token. More than one are a conflict. */
  choices: ({ stack }, token) => cellsOf(stack.state).get(token.symbol) ?? [],

  /** The next configuration, with the `action` that led to it. Each cell of the stack has its `node`. */
  step({ stack, read }, token, chosen = this.choices({ stack }, token)[0]) {
    const fallback = lr.states[stack.state].default;
    const action = chosen ?? (fallback === null ? { kind: "error" } : { kind: "reduce", target: fallback });
    if (action.kind === "shift") {
      const node = { ...symbolNode(token.symbol), caption: token.caption };
      return { action, stack: { state: action.target, symbol: token.symbol, node, below: stack }, read: read + 1, made: [node], current: node };
    }
    if (action.kind !== "reduce") return { action, stack, read };
    const { left, right } = rules[action.target];
    const children = right.map(() => {
      const { node } = stack;
      stack = stack.below;
      return node;
    });
    const node = symbolNode(left, right.length ? children.reverse() : [emptyNode()]);
    const state = cellsOf(stack.state).get(left)[0].target;
    const made = right.length ? [node] : [node, ...node.children];
    return { action, stack: { state, symbol: left, node, below: stack }, read, made, current: node };
  },

  /** The trees that a run has built. */
  roots: (steps) => stackCells(steps.at(-1).stack).flatMap(({ node }) => node ?? []).reverse(),
};

const llMachine = {
  isBottomUp: false,

  start(start) {
    const item = { goal: ll.starts[start] };
    const { children: made } = expansion([item]);
    return { stack: { item, node: made[0], below: { item: { symbol: facts.end } } }, read: 0, made };
  },

  choices: ({ stack }, token) => (goals[stack.item.goal]?.cells.get(token.symbol) ?? []).map((target) => ({ kind: "expand", target })),

  step({ stack, read }, token) {
    const { item, node, below } = stack;
    const verdict = (kind) => ({ action: { kind }, stack, read, current: node });
    if (item.rule !== undefined) return { action: { kind: "reduce", target: item.rule }, stack: below, read };
    if (item.goal === undefined) {
      if (item.symbol !== token.symbol) return verdict("error");
      return below ? { action: { kind: "match" }, stack: below, read: read + 1, current: node } : verdict("accept");
    }
    const goal = goals[item.goal];
    const target = goal.cells.get(token.symbol)?.[0] ?? goal.numbers[goal.default];
    if (target === undefined) return verdict("error");
    const { right } = productions[target];
    const { nodes, children } = expansion(right);
    const pushed = right.reduceRight((below, item, at) => ({ item, node: nodes[at], below }), below);
    return { action: { kind: "expand", target }, stack: pushed, read, made: children, current: node };
  },

  /** A step only says what it makes, so that trying a token changes no tree. */
  roots(steps, tokens) {
    for (const { action, current, made, read } of steps) {
      if (action?.kind === "expand") current.children = made;
      if (action?.kind === "match") current.caption = tokens[read - 1]?.caption;
    }
    return steps[0].made;
  },
};

const machine = lr ? lrMachine : llMachine;

/** The top of a stack, downwards. */
function stackCells(stack, most = Infinity) {
  const cells = [];
  for (let cell = stack; cell && cells.length < most; cell = cell.below) cells.push(cell);
  return cells;
}

const isLast = ({ action }) => action?.kind === "accept" || action?.kind === "error";

/** Every configuration from the first to the verdict, each with its `choices` and the one `taken`.
 * A `detour` is an `action` to take when the parser first is in `state` with so many tokens `read`. */
function run(start, tokens, detour) {
  const steps = [machine.start(start)];
  while (!isLast(steps.at(-1)) && steps.length <= MOST_STEPS) {
    const last = steps.at(-1);
    const token = tokens[last.read] ?? { symbol: facts.end };
    last.choices = machine.choices(last, token);
    last.isDetour = detour?.read === last.read && detour.state === last.stack.state && token.symbol === detour.terminal;
    last.taken = last.isDetour ? detour.action : last.choices[0];
    if (last.isDetour) detour = undefined;
    const next = machine.step(last, token, last.taken);
    // The end marker can be spelled out, but then nothing may follow it.
    const isEarly = next.action.kind === "accept" && next.read + 1 < tokens.length;
    steps.push(isEarly ? { ...next, action: { kind: "error", isAfterEnd: true }, read: next.read + 1 } : next);
  }
  return steps;
}

/** The configuration once `symbol` is read, if it can be. `from` comes right after a token, as a
 * default action may rule some out. */
function after(from, symbol) {
  let last = from;
  for (let left = MOST_STEPS; left > 0 && !isLast(last) && last.read === from.read; left--) {
    last = machine.step(last, { symbol });
  }
  return last.read > from.read || (last !== from && last.action.kind === "accept") ? last : undefined;
}

const expected = (from) => terminals.filter((symbol) => symbol !== facts.error && after(from, symbol));
