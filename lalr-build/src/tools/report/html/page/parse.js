// Steps through a parse, with the input, the stack and the growing tree.

/** What the view shows. It outlasts a visit to another view. Unless the `notation` is "Tokens", the
 * `tokens` come from the `bytes`. */
const parse = { ...givenInput(), start: 0, detour: undefined, at: 0, steps: undefined, timer: undefined, panes: {} };

function rerun() {
  if (parse.notation !== "Tokens") parse.tokens = lex(parse.start, parse.bytes);
  parse.steps = run(parse.start, parse.tokens, parse.detour);
  parse.picture = drawTrees(machine.roots(parse.steps, parse.tokens), machine.isBottomUp, "The tree so far");
  parse.steps.forEach((step, at) => step.made?.forEach((node) => (node.born = at)));
  parse.nodes = parse.steps.flatMap(({ made }) => made ?? []);
}

/** Shows the parse of an example at its conflict, where it takes `action`. */
function parseExample({ start, terminals, dot }, { state, terminal }, action) {
  const tokens = terminals.map((symbol) => tokenOf(symbol));
  Object.assign(parse, { notation: "Tokens", tokens, start, detour: { read: dot, state, terminal, action } });
  rerun();
  const atConflict = parse.steps.findIndex((step) => step.isDetour);
  parse.at = Math.max(atConflict < 0 ? parse.steps.findIndex((step) => step.read === dot) : atConflict, 0);
  go("parse");
}

const isInConflict = ({ choices }) => choices?.length > 1;

function choiceText({ kind, target }) {
  if (kind === "reduce") return ["reduce by ", ruleLink(target), " ", ruleLine(rules[target])];
  if (kind === "expand") return ["expand ", productionLine(target)];
  return kind === "error" ? "report an error" : kind;
}

/** Says what the parser has to choose from at this step, or that an example has missed its conflict. */
function drawConflict(step) {
  const { detour, steps, tokens } = parse;
  if (!isInConflict(step)) {
    const isMissed = detour && !steps.some(({ isDetour }) => isDetour);
    return isMissed && html("p.quiet", {}, "This example does not meet the conflict in state ", stateLink(detour.state), ".");
  }
  const { choices, taken, stack, read } = step;
  const symbol = tokens[read]?.symbol ?? facts.end;
  const choice = (action, at) => html("li", {}, choiceText(action),
    at === 0 && html("span.badge", {}, "the parser's choice"), at > 0 && action === taken && html("span.badge", {}, "taken in this example"));
  return html("div.remedy.choices", {},
    html("a.error", { href: conflictHref(stack.state ?? stack.item.goal, symbol) }, "A conflict"), " before ", symbolLink(symbol), ". The next step can",
    html("ul", {}, choices.map(choice)));
}

function errorText({ symbol, text }) {
  if (symbol !== undefined) return ["at ", symbolLink(symbol)];
  if (parse.notation === "Tokens") return [html("code", {}, text), " is no token"];
  return text.trim() === "" ? "at a blank that no %skip matches" : ["at ", html("code", {}, excerpt(text)), ", where no token matches"];
}

function describe({ action, read }) {
  const token = parse.tokens[read] ?? { symbol: facts.end };
  switch (action?.kind) {
    case undefined:
      return ["Start"];
    case "shift":
      return [html("b.shift", {}, "Shift "), symbolLink(parse.tokens[read - 1]?.symbol ?? facts.end), quiet(" → "), stateLink(action.target)];
    case "reduce":
      return [html("b.reduce", {}, "Reduce "), ruleLine(rules[action.target])];
    case "match":
      return [html("b.shift", {}, "Match "), symbolLink(parse.tokens[read - 1]?.symbol ?? facts.end)];
    case "expand":
      return [html("b.goto", {}, "Expand "), productionLine(action.target)];
    case "accept":
      return [html("b.accept", {}, "Accept")];
    default:
      return [html("b.error", {}, "Error "), errorText(token), action.isAfterEnd && ", after the end of the input"];
  }
}

function drawTape({ read, action }) {
  const all = [...parse.tokens, { symbol: facts.end }];
  const from = Math.max(0, Math.min(read - 20, all.length - 40));
  const cell = ({ symbol, text, caption }, offset) => {
    const state = from + offset < read ? "read" : from + offset > read ? "ahead" : action?.kind === "error" ? "next bad" : "next";
    return html("span", { class: `token ${state}` }, symbol === undefined ? excerpt(text).replace(" ", "␣") : (caption ?? nameOf(symbol)));
  };
  return [from > 0 && "… ", spaced(all.slice(from, from + 40).map(cell)), all.length > from + 40 && " …"];
}

function drawStack({ stack }) {
  const cells = stackCells(stack, 41);
  const cell = (one) => html("li", {}, lr ? [stateLink(one.state), one.symbol !== undefined && symbolLink(one.symbol)] : itemLink(one.item));
  return [cells.slice(0, 40).map(cell), cells.length > 40 && html("li", {}, "…")];
}

function drawTrace() {
  const from = Math.max(0, Math.min(parse.at - 5, parse.steps.length - 12));
  const line = (step, offset) => {
    const at = from + offset;
    const button = html("button.number", { click: () => showStep(at), tabindex: -1 }, at);
    return [
      html("li", { class: at === parse.at ? "current" : at > parse.at ? "ahead" : "" }, button, describe(step)),
      isInConflict(step) && html("li", { class: at > parse.at && "ahead" }, html("span.badge.bad", {}, "conflict")),
    ];
  };
  return parse.steps.slice(from, from + 12).map(line);
}

function showTree({ current }) {
  for (const { box, edge, born, parent } of parse.nodes) {
    box.classList.toggle("unborn", born > parse.at);
    edge?.classList.toggle("unborn", Math.max(born, parent.born) > parse.at);
  }
  parse.picture.querySelector(".current")?.classList.remove("current");
  current?.box.classList.add("current");
  const { tree } = parse.panes;
  const scale = parse.picture.clientWidth / parse.picture.viewBox.baseVal.width;
  if (current) tree.scrollTo(current.x * scale - tree.clientWidth / 2, current.y * scale - tree.clientHeight / 2);
}

/** Lets the pane's height shrink the tree too, as its width does. */
function fitTree() {
  const { width, height } = parse.picture.viewBox.baseVal;
  const room = parse.panes.tree.clientHeight - 12;
  parse.picture.style.maxWidth = `${(width * room) / height}px`;
}

function showStep(wanted) {
  const { panes, steps } = parse;
  parse.at = Math.max(0, Math.min(wanted, steps.length - 1));
  const [step, isOver] = [steps[parse.at], parse.at === steps.length - 1];
  Object.assign(panes.slider, { max: steps.length - 1, value: parse.at });
  replace(panes.position, `${parse.at} / ${steps.length - 1}`);
  replace(panes.status, describe(step), isOver && !isLast(step) && quiet(` The page stops after ${count(MOST_STEPS, "step")}.`));
  replace(panes.conflict, drawConflict(step));
  replace(panes.tape, drawTape(step));
  replace(panes.stack, drawStack(step));
  replace(panes.trace, drawTrace());
  if (lr) replace(panes.items, some(lr.states[step.stack.state].kernel, itemLine, 5));
  showTree(step);
  if (isOver) pause();
}

function pause() {
  parse.timer = clearInterval(parse.timer);
  parse.panes.play?.replaceChildren("Play");
}

function playOrPause() {
  if (parse.timer) return pause();
  if (parse.at === parse.steps.length - 1) showStep(0);
  parse.timer = setInterval(() => showStep(parse.at + 1), 450);
  parse.panes.play.replaceChildren("Pause");
}

/** Offers the tokens that can go on from where the parse has got to. */
function drawOffers() {
  const { read, action } = parse.steps.at(-1);
  if (!isLast(parse.steps.at(-1)) || action.isAfterEnd) return [];
  const offers = expected(parse.steps.find((step) => step.read === read));
  const offer = (symbol) => {
    const click = () => {
      edit(continuedInput(read, symbol));
      showInput();
      (parse.panes.offers.querySelector("button") ?? parse.panes.field).focus();
    };
    return symbol === facts.end ? html("span.token", {}, nameOf(symbol)) : html("button.token", { click }, nameOf(symbol));
  };
  return [quiet(read < parse.tokens.length ? `Expected as token ${read + 1}: ` : "Can come next: "), some(offers, offer)];
}

function showRun(at) {
  replace(parse.panes.tree, parse.picture);
  fitTree();
  replace(parse.panes.offers, drawOffers());
  showStep(at);
}

function edit(changes) {
  Object.assign(parse, changes, { detour: undefined });
  rerun();
  showRun(Infinity);
}

const PARSE_KEYS = {
  Home: () => showStep(0),
  ArrowLeft: () => showStep(parse.at - 1),
  ArrowRight: () => showStep(parse.at + 1),
  End: () => showStep(Infinity),
  p: playOrPause,
  i: () => parse.panes.field.focus(),
};

const parseView = {
  title: "Parse",
  keys: [],
  shortcuts: PARSE_KEYS,
  draw() {
    const panes = Object.assign(parse.panes, {
      offers: html("p.offers", {}),
      play: html("button.play", { click: playOrPause, title: "p" }, "Play"),
      slider: html("input", { type: "range", min: 0, "aria-label": "Step", input: ({ target }) => showStep(Number(target.value)) }),
      position: html("span.position", {}),
      status: html("div.status", { role: "status" }),
      conflict: html("div", {}),
      tape: html("div.tape", {}),
      stack: html("ol.stack", {}),
      items: html("div.items", {}),
      trace: html("ol.trace", {}),
      tree: html("div.picture", {}),
    });
    const button = (key, label, text) => html("button", { click: PARSE_KEYS[key], "aria-label": label, title: label }, text);
    return [
      html("section.card", {}, inputForm(), panes.offers,
        html("div.line", {}, button("Home", "First step", "«"), button("ArrowLeft", "Step back", "‹"), panes.play,
          button("ArrowRight", "Step forth", "›"), button("End", "Last step", "»"), panes.slider, panes.position)),
      html("div.stepper", {},
        html("section.card", {}, html("h3", {}, "Stack", quiet("top first")), panes.stack),
        html("section.card", {}, panes.tape, panes.status, panes.conflict, panes.tree),
        html("section.card", {}, html("h3", {}, "Steps"), panes.trace, lr && [html("h3", {}, "Items of the state"), panes.items])),
    ];
  },
  show() {
    if (!parse.steps) rerun();
    showRun(parse.at);
  },
  hide: pause,
};
